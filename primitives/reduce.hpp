// REDUCE: fold a vector with a monoid. Every form is collective, and gives the identity if there is nothing to fold.
// On a large vector, several threads read the operands and call the monoid at once.
#pragma once

#include <semigrid/primitives/containers/sparse_vector.hpp>

namespace semigrid {
namespace detail {

template <class M, class T, class ValueOf>
T fold(const Layout& layout, std::size_t count, ValueOf value_of) {
    if constexpr (check_monoid<M, T>()) {
        const Communicator& team = layout.grid().team();
        const CallScope call(Primitive::reduce, count, team.size() > 1);
        const auto fold_run = [&](std::size_t begin, std::size_t end) {
            T sum = identity_of<M, T>();
            for (std::size_t k = begin; k < end; ++k) sum = M::add(sum, value_of(k));
            return sum;
        };
        // Runs of a fixed length round a floating-point sum the same way on any number of threads.
        constexpr std::size_t run = 4096;
        T total = fold_run(0, std::min(count, run));
        if (count > run) {
            Buffer<T> sums((count - 1) / run);
            parallel_tasks(sums.size(), threads_for(count, elementwise_grain), [&](std::size_t k, int) {
                sums[k] = fold_run((k + 1) * run, std::min(count, (k + 2) * run));
            });
            for (const T& sum : sums) total = M::add(total, sum);
        }
        return team.all_reduce<M>(total);
    } else {
        return {};
    }
}

}  // namespace detail

/// The paper's REDUCE: folds y[i] over the indices of x.
template <class M, Value T, Dense Y>
ValueOf<Y> reduce(const SparseVector<T>& x, const Y& y) {
    detail::require_same_layout(x.layout(), y.layout(), "reduce");
    const auto slots = x.slots();
    return detail::fold<M, ValueOf<Y>>(x.layout(), slots.size(), [&](std::size_t k) { return y[slots[k]]; });
}

/// Folds the values of x.
template <class M, Value T>
T reduce(const SparseVector<T>& x) {
    const auto values = x.values();
    return detail::fold<M, T>(x.layout(), values.size(), [&](std::size_t k) { return values[k]; });
}

/// Folds all of y.
template <class M, Dense Y>
ValueOf<Y> reduce(const Y& y) {
    return detail::fold<M, ValueOf<Y>>(y.layout(), y.layout().local_size(),
                                       [&](std::size_t k) { return y[static_cast<Slot>(k)]; });
}

/// z[i] = the sum of the entries of x that come before i, rank by rank and in x's own order within a rank. For a full
/// vector in CombBLAS's distribution, that is by index. Collective.
inline SparseVector<Index> running_total(SparseVector<Index> x) {
    const detail::CallScope call(Primitive::reduce, x.slots().size(), true);
    Buffer<Index>& values = detail::Access::entries(x).values;
    Index total = 0;
    for (Index& value : values) total += std::exchange(value, total);
    const Index before = x.layout().grid().team().sum_before(total);
    for (Index& value : values) value += before;
    detail::Access::facts(x) = {.size = detail::Access::facts(x).size};
    return x;
}

}  // namespace semigrid
