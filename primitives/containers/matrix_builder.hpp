#pragma once

#include <span>

#include <semigrid/primitives/detail/construct/distributor.hpp>
#include <semigrid/primitives/detail/overwrite.hpp>

namespace semigrid {

/// Builds a matrix from entries that any rank may add, in any order. The monoid M adds duplicates.
template <Value T, class M = Plus>
class MatrixBuilder {
public:
    MatrixBuilder(const Layout& rows, const Layout& columns) : distributor_(rows, columns) {}

    /// Threads may add at once if each gives its own `thread`, below omp_get_max_threads().
    void add(std::span<const Triple<T>> entries, int thread = 0) {
        distributor_.template add<false>(thread, [&](auto put) {
            for (const Triple<T>& entry : entries) put(entry.row, entry.column, entry.value);
        });
    }

    void add(Index row, Index column, const T& value) {
        const Triple<T> entry{row, column, value};
        add({&entry, 1});
    }

    /// Sends what has been added, which bounds the memory that waiting entries take. Optional. Collective.
    void flush() { distributor_.flush(); }

    /// Call it once. Throws if an index was out of range. Collective.
    Matrix<T> finish() { return {distributor_.rows(), distributor_.columns(), detail::stored(distributor_.finish())}; }

private:
    detail::Distributor<T, M> distributor_;
};

/// The same matrix on other layouts. Their grid may have another shape, over the same ranks: so a matrix on a
/// rectangular grid reaches the square that CombBLAS's routines need. Throws if the sizes or ranks differ. Collective.
template <Value T>
Matrix<T> redistribute(const Matrix<T>& matrix, const Layout& rows, const Layout& columns) {
    if (matrix.rows() == rows && matrix.columns() == columns) return matrix;
    detail::require_movable(matrix.rows(), rows);
    detail::require_movable(matrix.columns(), columns);
    MatrixBuilder<T, detail::Overwrite> builder(rows, columns);
    matrix.for_each_local_entry([&](Index row, Index column, const T& value) { builder.add(row, column, value); });
    return builder.finish();
}

}  // namespace semigrid
