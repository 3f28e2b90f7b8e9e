// SPMSPV: a sparse matrix times a vector, over a semiring. Every form is collective.
#pragma once

#include <semigrid/primitives/detail/spmspv/dense_product.hpp>
#include <semigrid/primitives/detail/spmspv/grid_spmspv.hpp>
#include <semigrid/primitives/select.hpp>
#include <semigrid/primitives/transpose.hpp>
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
        return entries_if_at_least(4 * wide_frontier_entries(pattern), pattern, x.slots(), workspace_of(matrix)) > 0;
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
/// sum can tell. Several threads may call S's functions at once.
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

/// The same at the indices where a sparse mask has an entry.
template <class S, Value A, Value X, Value M>
auto spmspv(const Matrix<A>& matrix, const SparseVector<X>& x, const SparseVector<M>& mask) {
    const detail::CallScope call(Primitive::spmspv, x.slots().size(), !matrix.rows().is_undivided());
    return spmspv<S>(matrix, x, detail::SlotSet(mask.layout(), mask.slots()));
}

/// The same where it has none.
template <class S, Value A, Value X, Value M>
auto spmspv(const Matrix<A>& matrix, const SparseVector<X>& x, Complement<SparseVector<M>> mask) {
    const detail::CallScope call(Primitive::spmspv, x.slots().size(), !matrix.rows().is_undivided());
    const detail::SlotSet refused(mask.of.layout(), mask.of.slots());
    return spmspv<S>(matrix, x, view(std::logical_not{}, refused));
}

/// Adds the product to y: y[i] = S::add(y[i], (A x)[i]). Gives the entries of y that this has changed.
template <class S, Value A, Value X, Value Y>
SparseVector<Y> spmspv(const Matrix<A>& matrix, const SparseVector<X>& x, Into<Y> into) {
    static_assert(check_semiring<S, A, X>());
    static_assert(std::same_as<Product<S, A, X>, Y>,
                  "`into` needs a vector of the type that the semiring's multiply gives");
    DenseVector<Y>& y = into.target;
    detail::require_same_layout(matrix.rows(), y.layout(), "spmspv");
    detail::require_same_layout(matrix.columns(), x.layout(), "spmspv");
    const detail::CallScope call(Primitive::spmspv, x.slots().size(), !y.layout().is_undivided());
    SparseVector<Y> changed(y.layout());
    detail::Entries<Y>& entries = detail::Access::entries(changed);
    if constexpr (detail::AddsWith<S, Min, Y> || detail::AddsWith<S, Max, Y>) {
        if (y.layout().is_undivided() && matrix.local_entries() > 0) {
            entries = detail::push_improvements<S>(matrix, detail::Access::entries(x), y.local().data());
            return changed;
        }
    }
    auto product = spmspv<S>(matrix, x);
    entries = std::move(detail::Access::entries(product));
    entries.keep_from(0, [&](std::size_t k) {
        const Y before = y[entries.slots[k]];
        const Y after = y[entries.slots[k]] = entries.values[k] = S::add(before, entries.values[k]);
        return !(after == before) && !(is_nan(after) && is_nan(before));
    });
    return changed;
}

/// A dense x gives a dense y. S needs a monoid's `identity`, which is y[i] where row i has no entry.
template <class S, Value A, Dense X>
auto spmspv(const Matrix<A>& matrix, const X& x) {
    static_assert(check_semiring<S, A, ValueOf<X>>() && check_monoid<S, Product<S, A, ValueOf<X>>>());
    detail::require_same_layout(matrix.columns(), x.layout(), "spmspv");
    const detail::CallScope call(Primitive::spmspv, x.layout().local_size(), !x.layout().is_undivided());
    return detail::dense_product<S>(matrix, x);
}

/// That y at the indices of a sparse mask.
template <class S, Value A, Dense X, Value M>
auto spmspv(const Matrix<A>& matrix, const X& x, const SparseVector<M>& mask) {
    static_assert(check_semiring<S, A, ValueOf<X>>() && check_monoid<S, Product<S, A, ValueOf<X>>>());
    detail::require_same_layout(matrix.columns(), x.layout(), "spmspv");
    detail::require_same_layout(matrix.rows(), mask.layout(), "spmspv");
    const detail::CallScope call(Primitive::spmspv, mask.slots().size(), !x.layout().is_undivided());
    SparseVector<Product<S, A, ValueOf<X>>> y(matrix.rows());
    detail::Access::entries(y) = {Buffer<Slot>(mask.slots()), detail::dense_product_at<S>(matrix, x, mask.slots())};
    detail::Access::facts(y).size = detail::Access::facts(mask).size;
    return y;
}

/// Aᵀ x for a dense x, which reads A as it is stored.
template <class S, Value A, Dense X>
auto spmspv(Transposed<A> matrix, const X& x) {
    static_assert(check_semiring<S, A, ValueOf<X>>() && check_monoid<S, Product<S, A, ValueOf<X>>>());
    detail::require_same_layout(matrix.of.rows(), x.layout(), "spmspv");
    const detail::CallScope call(Primitive::spmspv, x.layout().local_size(), !x.layout().is_undivided());
    return detail::dense_product_by_columns<S>(matrix.of, x);
}

/// Any other form with Aᵀ. The first makes the transpose, and A keeps it for later ones.
template <class S, Value A, class X, class... MaskOrTarget>
requires(!Dense<X> || sizeof...(MaskOrTarget) > 0) auto spmspv(Transposed<A> matrix, const X& x,
                                                               const MaskOrTarget&... more) {
    detail::Workspace& workspace = workspace_of(matrix.of);
    if (workspace.values_are_exposed || storage_of(matrix.of).symmetric)
        return spmspv<S>(transpose(matrix.of), x, more...);
    if (!workspace.transposed) workspace.transposed = std::make_shared<const Matrix<A>>(transpose(matrix.of));
    return spmspv<S>(*static_cast<const Matrix<A>*>(workspace.transposed.get()), x, more...);
}

}  // namespace semigrid
