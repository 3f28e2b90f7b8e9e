// SET: write a sparse vector into a dense one. No form communicates.
// On a large vector, several threads call the monoid at once.
#pragma once

#include <semigrid/primitives/containers/labels.hpp>

namespace semigrid {

/// The paper's SET: y[i] = x[i] at the indices of x.
template <Value T>
void set(DenseVector<T>& y, const SparseVector<T>& x) {
    detail::require_same_layout(y.layout(), x.layout(), "set");
    const detail::CallScope call(Primitive::set, x.slots().size());
    parallel_for(x.slots().size(), [&](std::size_t k) { y[x.slots()[k]] = x.values()[k]; });
}

/// y[i] = M::add(y[i], x[i]) at the indices of x.
template <class M, Value T>
void set(DenseVector<T>& y, const SparseVector<T>& x) {
    static_assert(check_monoid<M, T>());
    detail::require_same_layout(y.layout(), x.layout(), "set");
    const detail::CallScope call(Primitive::set, x.slots().size());
    parallel_for(x.slots().size(), [&](std::size_t k) {
        T& target = y[x.slots()[k]];
        target = M::add(target, x.values()[k]);
    });
}

/// Labels the indices of x. An index that has a label keeps it.
template <Value T>
void set(Labels<T>& labels, const SparseVector<T>& x) {
    detail::require_same_layout(labels.layout(), x.layout(), "set");
    const auto slots = x.slots();
    const auto values = x.values();
    const detail::CallScope call(Primitive::set, slots.size());
    detail::Bitmap& marked = detail::Access::marks(labels).piece.bits;
    auto& log = detail::Access::entries(labels);
    std::size_t end = log.size();
    log.reserve(labels.layout().local_size() + 1);  // one more, as a refused entry is written and then dropped
    Slot* const logged_slots = log.slots.data();
    T* const logged_values = log.values.data();
    if (!labels.layout().is_undivided()) {  // on one rank, SPMSPV has just read these words
        for (const Slot slot : slots) marked.prefetch(slot);
    }
    for (std::size_t k = 0; k < slots.size(); ++k) {
        logged_slots[end] = slots[k];
        logged_values[end] = values[k];
        end += marked.claim(slots[k]);
    }
    log.resize(end);
}

}  // namespace semigrid
