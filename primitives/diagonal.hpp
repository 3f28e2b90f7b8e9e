// Between vectors and the matrices that have at most one entry in a row. All is collective.
#pragma once

#include <semigrid/primitives/containers/matrix_builder.hpp>
#include <semigrid/primitives/indexing.hpp>
#include <semigrid/primitives/set.hpp>

namespace semigrid {

/// The matrix with C(i, column[i]) = value[i] at the indices of `column`. Throws if a column is out of range.
template <Dense Y>
Matrix<ValueOf<Y>> matrix_of_indices(const SparseVector<Index>& column, const Layout& columns, const Y& value) {
    const Layout& rows = column.layout();
    detail::require_same_layout(rows, value.layout(), "matrix_of_indices");
    const detail::CallScope call(Primitive::other, column.slots().size(), true);
    MatrixBuilder<ValueOf<Y>, detail::Overwrite> builder(rows, columns);
    for (std::size_t k = 0; k < column.slots().size(); ++k)
        builder.add(rows.index(column.slots()[k]), column.values()[k], value[column.slots()[k]]);
    return builder.finish();
}

/// The same with the value 1.
template <Value T = bool>
Matrix<T> matrix_of_indices(const SparseVector<Index>& column, const Layout& columns) {
    return matrix_of_indices(column, columns, View(column.layout(), [](Slot) { return T{1}; }));
}

/// The matrix with C(i, i) = y[i].
template <Dense Y>
Matrix<ValueOf<Y>> diagonal_matrix(const Y& y) {
    return matrix_of_indices(SparseVector(Indices(y.layout())), y.layout(), y);
}

/// y[i] = A(i, i), on the layout of A's rows, and T{} where A has no such entry.
template <Value T>
DenseVector<T> diagonal(const Matrix<T>& matrix) {
    const detail::CallScope call(Primitive::select, static_cast<std::size_t>(matrix.local_entries()), true);
    Buffer<Index> indices;
    Buffer<T> values;
    matrix.for_each_local_entry([&](Index row, Index column, const T& value) {
        if (row != column) return;
        indices.push_back(row);
        values.push_back(value);
    });
    DenseVector<T> y(matrix.rows(), T{});
    scatter(y, indices, values);
    return y;
}

}  // namespace semigrid
