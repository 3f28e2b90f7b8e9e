// REDUCE: fold a vector or a matrix with a monoid. Every form is collective, and gives the identity where there is
// nothing to fold. Plus counts bools, and adds short integers in 64 bits.
// On a large operand, several threads read the operands and call the monoid at once.
#pragma once

#include <semigrid/primitives/containers/sparse_vector.hpp>
#include <semigrid/primitives/detail/spmspv/dense_product.hpp>

namespace semigrid {
namespace detail {

template <class M, class T, class ValueOf>
T fold(const Layout& layout, std::size_t count, ValueOf value_of) {
    if constexpr (check_monoid<M, T>()) {
        const Communicator& team = layout.grid().team();
        const CallScope call(Primitive::reduce, count, team.size() > 1);
        const auto fold_run = [&](std::size_t begin, std::size_t end) {
            T sum = identity_of<M, T>();
            for (std::size_t k = begin; k < end; ++k) sum = M::add(sum, static_cast<T>(value_of(k)));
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
Total<M, ValueOf<Y>> reduce(const SparseVector<T>& x, const Y& y) {
    detail::require_same_layout(x.layout(), y.layout(), "reduce");
    const auto slots = x.slots();
    return detail::fold<M, Total<M, ValueOf<Y>>>(x.layout(), slots.size(), [&](std::size_t k) { return y[slots[k]]; });
}

/// Folds the values of x.
template <class M, Value T>
Total<M, T> reduce(const SparseVector<T>& x) {
    const auto values = x.values();
    return detail::fold<M, Total<M, T>>(x.layout(), values.size(), [&](std::size_t k) { return values[k]; });
}

/// Folds all of y.
template <class M, Dense Y>
Total<M, ValueOf<Y>> reduce(const Y& y) {
    return detail::fold<M, Total<M, ValueOf<Y>>>(y.layout(), y.layout().local_size(),
                                                 [&](std::size_t k) { return y[static_cast<Slot>(k)]; });
}

/// Folds all the entries of a matrix.
template <class M, Value T>
Total<M, T> reduce(const Matrix<T>& matrix) {
    return detail::fold<M, Total<M, T>>(matrix.rows(), static_cast<std::size_t>(matrix.local_entries()),
                                        [values = storage_of(matrix).values](std::size_t k) { return values[k]; });
}

/// y[j] = the sum of column j.
template <class M, Value T>
DenseVector<Total<M, T>> reduce_columns(const Matrix<T>& matrix) {
    static_assert(check_monoid<M, Total<M, T>>());
    const detail::CallScope call(Primitive::reduce, 0, true);
    return detail::sums_by_column<M, Total<M, T>>(matrix, [](const T& value, Slot) -> Total<M, T> { return value; });
}

/// y[i] = the sum of row i.
template <class M, Value T>
DenseVector<Total<M, T>> reduce_rows(const Matrix<T>& matrix) {
    if (storage_of(matrix).symmetric) return reduce_columns<M>(matrix);
    const detail::CallScope call(Primitive::reduce, 0, true);
    return detail::sums_by_row<M, Total<M, T>>(matrix, [](const T& value, Slot) -> Total<M, T> { return value; });
}

/// How many entries each column has.
template <Value T>
DenseVector<Index> column_counts(const Matrix<T>& matrix) {
    const detail::CallScope call(Primitive::reduce, 0, true);
    return detail::sums_by_column<Plus, Index>(matrix, [](const T&, Slot) { return Index{1}; });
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
