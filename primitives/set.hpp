// SET: write a sparse vector, or a constant at its indices, into another vector. No form communicates.
// On a large vector, several threads call the monoid at once.
#pragma once

#include <semigrid/primitives/containers/labels.hpp>
#include <semigrid/primitives/detail/overwrite.hpp>
#include <semigrid/primitives/detail/storage/slot_set.hpp>

namespace semigrid {
namespace detail {

template <class M, class T, class ValueOf>
void add_at(DenseVector<T>& y, const Layout& layout, std::span<const Slot> slots, ValueOf value_of) {
    static_assert(Adds<M, T>, "a monoid needs `static T add(T, T)`");
    require_same_layout(y.layout(), layout, "set");
    const CallScope call(Primitive::set, slots.size());
    parallel_for(slots.size(), [values = y.local().data(), slots, value_of](std::size_t k) {
        values[slots[k]] = M::add(values[slots[k]], value_of(k));
    });
}

template <class T, class ValueOf>
void label_at(Labels<T>& labels, const Layout& layout, std::span<const Slot> slots, ValueOf value_of) {
    require_same_layout(labels.layout(), layout, "set");
    const CallScope call(Primitive::set, slots.size());
    ++Access::time(labels);
    Bitmap& marked = Access::marks(labels).piece.bits;
    auto& log = Access::entries(labels);
    std::size_t end = log.size();
    log.reserve(layout.local_size() + 1);  // one more, as a refused entry is written and then dropped
    Slot* const logged_slots = log.slots.data();
    T* const logged_values = log.values.data();
    if (!layout.is_undivided()) {  // on one rank, SPMSPV has just read these words
        for (const Slot slot : slots) marked.prefetch(slot);
    }
    for (std::size_t k = 0; k < slots.size(); ++k) {
        logged_slots[end] = slots[k];
        logged_values[end] = value_of(k);
        end += marked.claim(slots[k]);
    }
    log.resize(end);
}

}  // namespace detail

/// The paper's SET: y[i] = x[i] at the indices of x. With a monoid M, y[i] = M::add(y[i], x[i]).
template <class M = detail::Overwrite, Value T>
void set(DenseVector<T>& y, const SparseVector<T>& x) {
    detail::add_at<M>(y, x.layout(), x.slots(), [values = x.values()](std::size_t k) { return values[k]; });
}

/// The same with one value for all the indices of x.
template <class M = detail::Overwrite, Value T, Value X>
void set(DenseVector<T>& y, const SparseVector<X>& x, const std::type_identity_t<T>& value) {
    detail::add_at<M>(y, x.layout(), x.slots(), [value](std::size_t) { return value; });
}

/// Labels the indices of x. An index that has a label keeps it.
template <Value T>
void set(Labels<T>& labels, const SparseVector<T>& x) {
    detail::label_at(labels, x.layout(), x.slots(), [values = x.values()](std::size_t k) { return values[k]; });
}

template <Value T, Value X>
void set(Labels<T>& labels, const SparseVector<X>& x, const std::type_identity_t<T>& label) {
    detail::label_at(labels, x.layout(), x.slots(), [label](std::size_t) { return label; });
}

/// The same into a sparse vector, which gains the entries that it lacks: a union. It costs the entries of the two.
template <class M = detail::Overwrite, Value T>
void set(SparseVector<T>& z, const SparseVector<T>& x) {
    if (&z == &x) return set<M>(z, SparseVector<T>(x));
    detail::require_same_layout(z.layout(), x.layout(), "set");
    const detail::CallScope call(Primitive::set, z.slots().size() + x.slots().size());
    detail::Entries<T>& entries = detail::Access::entries(z);
    detail::Access::facts(z) = {};
    const std::size_t before = entries.size();
    entries.reserve(before + x.slots().size() + 1);
    detail::SlotSet in_z(z.layout(), entries.slots);
    const Slot* const position = in_z.positions();
    // Each of x's entries is first sorted into new or shared, without a branch.
    Buffer<Slot> shared(x.slots().size() + 1);
    std::size_t size = before;
    std::size_t shared_count = 0;
    for (std::size_t k = 0; k < x.slots().size(); ++k) {
        const bool is_shared = in_z[x.slots()[k]];
        entries.slots[size] = x.slots()[k];
        entries.values[size] = x.values()[k];
        shared[shared_count] = static_cast<Slot>(k);
        size += static_cast<std::size_t>(!is_shared);
        shared_count += static_cast<std::size_t>(is_shared);
    }
    entries.resize(size);
    parallel_for(shared_count, [&](std::size_t k) {
        T& target = entries.values[position[x.slots()[shared[k]]]];
        target = M::add(target, x.values()[shared[k]]);
    });
}

/// The entries of both. Where both have one, it is y's.
template <Value T>
SparseVector<T> join(SparseVector<T> x, const SparseVector<T>& y) {
    set(x, y);
    return x;
}

}  // namespace semigrid
