// SPMSPV: a sparse matrix times a sparse vector, over a semiring.
#pragma once

#include <semigrid/primitives/detail/spmspv/grid_spmspv.hpp>
#include <semigrid/primitives/select.hpp>
#include <semigrid/semirings/semirings.hpp>

namespace semigrid {
namespace detail {

template <class S, class A, class X>
auto masked_spmspv(const Matrix<A>& matrix, const SparseVector<X>& x, Marks* marks, std::span<const Slot> labelled) {
    if constexpr (check_semiring<S, A, X>()) {
        require_same_layout(matrix.columns(), x.layout(), "spmspv");
        const bool alone = matrix.rows().is_undivided();
        const CallScope call(Primitive::spmspv, x.slots().size(), !alone);
        SparseVector<Product<S, A, X>> y(matrix.rows());
        if (alone) {
            local_spmspv<S>(matrix, Access::entries(x), marks != nullptr ? &marks->piece : nullptr, labelled,
                            Access::entries(y));
        } else if (matrix.grid().is_member()) {
            grid_spmspv<S>(matrix, x, {marks, labelled}, y);
        }
        return y;
    } else {
        return x;
    }
}

}  // namespace detail

/// y[i] = the S::add of S::multiply(A(i, j), x[j]) over the j where both have an entry; no entry if there is none.
/// Costs O(entries in the columns of x). The order of additions depends on the grid, which only a floating-point
/// sum can tell. Several threads may call S's functions at once. Collective.
template <class S, Value A, Value X>
auto spmspv(const Matrix<A>& matrix, const SparseVector<X>& x) {
    return detail::masked_spmspv<S>(matrix, x, nullptr, {});
}

/// The same at the indices without a label. The kernel skips the others, and they are never sent.
template <class S, Value A, Value X, Value L>
auto spmspv(const Matrix<A>& matrix, const SparseVector<X>& x, Unset<L> mask) {
    detail::require_same_layout(matrix.rows(), mask.layout(), "spmspv");
    return detail::masked_spmspv<S>(matrix, x, &detail::Access::marks(mask.labels),
                                    detail::Access::entries(mask.labels).slots);
}

/// The same at the indices where any dense mask is true.
template <class S, Value A, Value X, Dense Mask>
auto spmspv(const Matrix<A>& matrix, const SparseVector<X>& x, const Mask& mask) {
    return select(spmspv<S>(matrix, x), mask);
}

}  // namespace semigrid
