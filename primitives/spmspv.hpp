// SPMSPV: a sparse matrix times a sparse vector, over a semiring.
#pragma once

#include <semigrid/primitives/detail/spmspv/grid_spmspv.hpp>
#include <semigrid/primitives/select.hpp>
#include <semigrid/semirings/semirings.hpp>

namespace semigrid {
namespace detail {

/// `mask` is a LabelMask or NoMask.
template <class S, class A, class X, class Mask>
auto masked_spmspv(const Matrix<A>& matrix, const SparseVector<X>& x, Mask mask) {
    if constexpr (check_semiring<S, A, X>()) {
        require_same_layout(matrix.columns(), x.layout(), "spmspv");
        const bool alone = matrix.rows().is_undivided();
        const CallScope call(Primitive::spmspv, x.slots().size(), !alone);
        SparseVector<Product<S, A, X>> y(matrix.rows());
        if (!alone) {
            if (matrix.grid().is_member()) grid_spmspv<S>(matrix, x, mask, y);
        } else if constexpr (std::same_as<Mask, NoMask>) {
            local_spmspv<S>(matrix, Access::entries(x), Access::entries(y));
        } else {
            local_spmspv<S>(matrix, Access::entries(x), Blocked{mask.marks->piece, mask.labelled}, Access::entries(y));
        }
        return y;
    } else {
        return x;
    }
}

/// Whether x's columns have so many entries that a pass over a whole mask costs no more. Collective.
template <class A, class X>
bool is_wide(const Matrix<A>& matrix, const SparseVector<X>& x) {
    const Pattern& pattern = storage_with_loops(matrix).pattern;
    if (matrix.rows().is_undivided()) {
        if (pattern.entries == 0) return false;
        return entries_if_at_least(wide_frontier_entries(pattern), pattern, x.slots(), workspace_of(matrix)) > 0;
    }
    const Index size = x.size();
    if (!matrix.grid().is_member()) return false;
    const Index entries = column_lengths(matrix.columns(), pattern, workspace_of(matrix)).entries;
    const auto share = static_cast<double>(size) / static_cast<double>(std::max<Index>(x.layout().size(), 1));
    return share * static_cast<double>(entries) > static_cast<double>(matrix.rows().size());
}

/// A wide frontier meets most rows, so the mask becomes a bitmap, as labels are. A narrow one reads it where needed.
template <class S, class A, class X, class Mask, class Y = Product<S, A, X>>
SparseVector<Y> spmspv_where(const Matrix<A>& matrix, const SparseVector<X>& x, const Mask& mask) {
    const Layout& rows = matrix.rows();
    const CallScope call(Primitive::spmspv, x.slots().size(), !rows.is_undivided());
    if (is_wide(matrix, x)) {
        Marks marks;
        marks.piece = KernelMask(rows.local_size());
        marks.stop_assuming();
        Buffer<Slot> refused;
        for (Slot slot = 0; slot < static_cast<Slot>(rows.local_size()); ++slot) {
            if (mask[slot]) continue;
            marks.piece.bits.set(slot);
            refused.push_back(slot);
        }
        return masked_spmspv<S>(matrix, x, LabelMask{&marks, refused});
    }
    // Claims make no products, and on a grid only a row's owner can read the mask.
    if (KeepsLeastOperand<S> || !rows.is_undivided()) return select(masked_spmspv<S>(matrix, x, NoMask{}), mask);
    SparseVector<Y> y(rows);
    if (matrix.local_entries() > 0)
        Access::entries(y) = push_sparse<S>(matrix, Access::entries(x), [&](Slot row) -> bool { return mask[row]; });
    return y;
}

}  // namespace detail

/// y[i] = the S::add of S::multiply(A(i, j), x[j]) over the j where both have an entry; no entry if there is none.
/// Costs O(entries in the columns of x). The order of additions depends on the grid, which only a floating-point
/// sum can tell. Several threads may call S's functions at once. Collective.
template <class S, Value A, Value X>
auto spmspv(const Matrix<A>& matrix, const SparseVector<X>& x) {
    return detail::masked_spmspv<S>(matrix, x, detail::NoMask{});
}

/// The same at the indices without a label. The kernel skips the others. On a grid it is fastest if each
/// product is labelled whole before the next, as in a search.
template <class S, Value A, Value X, Value L>
auto spmspv(const Matrix<A>& matrix, const SparseVector<X>& x, Unset<L> mask) {
    detail::require_same_layout(matrix.rows(), mask.layout(), "spmspv");
    const detail::LabelMask labels{&detail::Access::marks(mask.labels), detail::Access::entries(mask.labels).slots};
    return detail::masked_spmspv<S>(matrix, x, labels);
}

/// The same at the indices where any dense mask is true. The kernel skips the others; on a grid, only if x is wide.
/// Several threads may read the mask at once.
template <class S, Value A, Value X, Dense Mask>
auto spmspv(const Matrix<A>& matrix, const SparseVector<X>& x, const Mask& mask) {
    if constexpr (check_semiring<S, A, X>()) {
        detail::require_same_layout(matrix.rows(), mask.layout(), "spmspv");
        detail::require_same_layout(matrix.columns(), x.layout(), "spmspv");
        return detail::spmspv_where<S>(matrix, x, mask);
    } else {
        return x;
    }
}

}  // namespace semigrid
