// Operations that make a matrix from matrices. CombBLAS computes them, so this header takes seconds to compile.
//
// All are collective, take operands on any layouts over the same ranks, and throw if the sizes do not match. CombBLAS
// multiplies and transposes only on a square grid. On another, the operands go to the largest square of its ranks, and
// the result comes back. Several threads may call a semiring's functions at once.
#pragma once

#include <semigrid/primitives/combblas/semiring.hpp>
#include <semigrid/primitives/detail/combblas_blocks.hpp>
#include <semigrid/primitives/detail/product_limits.hpp>
#include <semigrid/primitives/indexing.hpp>

namespace semigrid {
namespace detail {

template <class S>
struct OnBoxes {
    template <class A, class B>
    static auto multiply(const Boxed<A>& a, const Boxed<B>& b) {
        return boxed<Product<S, A, B>>(S::multiply(a.value, b.value));
    }
    template <class Y>
    static Boxed<Y> add(const Boxed<Y>& a, const Boxed<Y>& b) {
        return boxed<Y>(S::add(a.value, b.value));
    }
};

/// A product with a matrix that has at most one entry in each row or column, which only picks values out.
struct PickFirst : Overwrite {
    template <class T>
    static T multiply(const T& value, bool /*picked*/) {
        return value;
    }
};

struct PickSecond : Overwrite {
    template <class T>
    static T multiply(bool /*picked*/, const T& value) {
        return value;
    }
};

/// Both lie on one square grid, and a's columns are b's rows.
template <class S, class A, class B, class C = Product<S, A, B>>
Matrix<C> multiply_on_square(const Matrix<A>& a, const Matrix<B>& b) {
    return matrix_of_blocks<C>(a.rows(), b.columns(), [&] {
        require_product_fits(a.columns(), storage_of(a).pattern, storage_of(b).pattern, sizeof(C));
        auto left = dcsc_matrix(a, boxed<A>);
        auto right = dcsc_matrix(b, boxed<B>);
        using Semiring = CombBlasSemiring<OnBoxes<S>, Boxed<A>, Boxed<B>>;
        return combblas::Mult_AnXBn_Synch<Semiring, Boxed<C>, DcscBlock<Boxed<C>>>(left, right);
    });
}

/// A row for each of `indices`, with an entry in the column that it names; or the transpose of that.
inline Matrix<bool> selection(const DenseVector<Index>& indices, const Layout& from, const Layout& to,
                              bool transposed) {
    require_indices(from, indices.local());
    MatrixBuilder<bool, Or> builder(transposed ? from : to, transposed ? to : from);
    for (Slot slot = 0; slot < static_cast<Slot>(indices.local().size()); ++slot) {
        const Index place = indices.layout().index(slot);
        builder.add(transposed ? indices[slot] : place, transposed ? place : indices[slot], true);
    }
    return builder.finish();
}

/// combine(a, b, a is absent, b is absent) at the positions that both have, or that either has.
template <class C, class A, class B, class Combine>
Matrix<C> elementwise(const Matrix<A>& a, const Matrix<B>& b, bool either, Combine combine) {
    require_same_shape(a.rows(), a.columns(), b.rows(), b.columns());
    const Matrix<B> aligned = on_layouts(b, a.rows(), a.columns());
    return matrix_of_blocks<C>(a.rows(), a.columns(), [&] {
        const auto left = dcsc_block(a, boxed<A>);
        const auto right = dcsc_block(aligned, boxed<B>);
        // CombBLAS asserts where it can foresee that a block will be empty.
        if (either ? left->isZero() && right->isZero() : left->isZero() || right->isZero())
            return DcscBlock<Boxed<C>>();
        const auto on_boxes = [&](const Boxed<A>& x, const Boxed<B>& y, bool x_is_absent, bool y_is_absent) {
            return boxed<C>(combine(x.value, y.value, x_is_absent, y_is_absent));
        };
        const auto always = [](const Boxed<A>&, const Boxed<B>&, bool, bool) { return true; };
        return combblas::EWiseApply<Boxed<C>>(*left, *right, on_boxes, always, either, either, Boxed<A>(), Boxed<B>(),
                                              true);
    });
}

}  // namespace detail

/// C(i, j) = the S::add of S::multiply(A(i, k), B(k, j)) over the k where both have an entry; no entry if there is
/// none. C has the layouts of a's rows and b's columns. The order of additions depends on the grid, which only a
/// floating-point sum can tell. Throws if a block of a has 2^24 - 1 columns or more, or if C cannot fit.
template <class S, Value A, Value B>
auto multiply(const Matrix<A>& a, const Matrix<B>& b) {
    static_assert(check_semiring<S, A, B>());
    detail::require_inner_sizes_match(a.rows(), a.columns(), b.rows(), b.columns());
    const detail::CallScope call(Primitive::other, static_cast<std::size_t>(a.local_entries()), true);
    const Grid square = detail::square_grid_for(a.grid());
    const Layout inner = detail::layout_on(square, a.columns());
    const auto product =
        detail::multiply_on_square<S>(detail::on_layouts(a, detail::layout_on(square, a.rows()), inner),
                                      detail::on_layouts(b, inner, detail::layout_on(square, b.columns())));
    return detail::on_layouts(product, a.rows(), detail::layout_on(a.grid(), b.columns()));
}

/// Aᵀ, with a's two layouts swapped.
template <Value T>
Matrix<T> transpose(const Matrix<T>& a) {
    const detail::CallScope call(Primitive::other, static_cast<std::size_t>(a.local_entries()), true);
    const Grid square = detail::square_grid_for(a.grid());
    const Matrix<T> moved =
        detail::on_layouts(a, detail::layout_on(square, a.rows()), detail::layout_on(square, a.columns()));
    const Matrix<T> transposed = detail::matrix_of_blocks<T>(moved.columns(), moved.rows(), [&] {
        auto matrix = detail::dcsc_matrix(moved, detail::boxed<T>);
        matrix.Transpose();
        return matrix;
    });
    return detail::on_layouts(transposed, a.columns(), a.rows());
}

/// C(i, j) = A(rows[i], columns[j]). The indices may be in any order, and repeated; throws if one is out of range.
/// C has the layouts of the two vectors. It is a product with two selection matrices, and has the limits of `multiply`.
template <Value T>
Matrix<T> submatrix(const Matrix<T>& a, const DenseVector<Index>& rows, const DenseVector<Index>& columns) {
    detail::require_same_ranks(a.rows(), rows.layout());
    detail::require_same_ranks(a.rows(), columns.layout());
    const detail::CallScope call(Primitive::other, static_cast<std::size_t>(a.local_entries()), true);
    const Grid square = detail::square_grid_for(a.grid());
    const Matrix<T> moved =
        detail::on_layouts(a, detail::layout_on(square, a.rows()), detail::layout_on(square, a.columns()));
    const auto pick_rows = detail::selection(rows, moved.rows(), detail::layout_on(square, rows.layout()), false);
    const auto pick_columns =
        detail::selection(columns, moved.columns(), detail::layout_on(square, columns.layout()), true);
    const Matrix<T> picked = detail::multiply_on_square<detail::PickFirst>(
        detail::multiply_on_square<detail::PickSecond>(pick_rows, moved), pick_columns);
    return detail::on_layouts(picked, detail::layout_on(a.grid(), rows.layout()),
                              detail::layout_on(a.grid(), columns.layout()));
}

/// C(i, j) = S::multiply(A(i, j), B(i, j)) where both have an entry. C has a's layouts.
template <class S = PlusTimes, Value A, Value B>
Matrix<Product<S, A, B>> elementwise_product(const Matrix<A>& a, const Matrix<B>& b) {
    const detail::CallScope call(Primitive::other, static_cast<std::size_t>(a.local_entries()), true);
    return detail::elementwise<Product<S, A, B>>(a, b, false,
                                                 [](const A& x, const B& y, bool, bool) { return S::multiply(x, y); });
}

/// C(i, j) = M::add(A(i, j), B(i, j)) where both have an entry, and the one entry where one has. C has a's layouts.
template <class M = Plus, Value T>
Matrix<T> elementwise_sum(const Matrix<T>& a, const Matrix<T>& b) {
    const detail::CallScope call(Primitive::other, static_cast<std::size_t>(a.local_entries()), true);
    return detail::elementwise<T>(a, b, true, [](const T& x, const T& y, bool x_is_absent, bool y_is_absent) -> T {
        if (x_is_absent || y_is_absent) return x_is_absent ? y : x;
        return M::add(x, y);
    });
}

}  // namespace semigrid
