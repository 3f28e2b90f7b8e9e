#pragma once

#include <memory>
#include <string>
#include <utility>

#include <semigrid/primitives/containers/layout.hpp>
#include <semigrid/primitives/detail/storage/workspace.hpp>

namespace combblas {
template <class IT, class NT>
class SpCCols;
template <class IT, class NT, class DER>
class SpParMat;
}  // namespace combblas

namespace semigrid {

template <class T>
using CombBlasMatrix = combblas::SpParMat<Index, T, combblas::SpCCols<Slot, T>>;

template <Value T>
struct Triple {
    Index row;
    Index column;
    T value;
};

namespace detail {

/// A CombBLAS matrix that borrows a block's arrays. The library has it for bool, int, Index, float, double and
/// std::complex<double>; for another type, include <semigrid/primitives/combblas.hpp>.
template <class T>
std::shared_ptr<const CombBlasMatrix<T>> combblas_view(const Grid& grid, const Storage<T>& block);

inline void require_square_grid(const Grid& grid) {
    if (!grid.world().has_mpi()) throw Error("CombBLAS needs MPI, and this grid was made without it");
    if (grid.is_square()) return;
    throw Error("CombBLAS needs a square grid, and this one is " + std::to_string(grid.rows()) + " x " +
                std::to_string(grid.columns()) + ": move the operand to Grid(comm) with redistribute");
}

}  // namespace detail

/// A sparse matrix, fixed in its pattern, with the layouts of its rows and columns. The rank at (i, j) of the grid
/// holds row block i and column block j. Make one with build_matrix, MatrixBuilder or from_combblas. A copy is cheap,
/// since it shares the entries until one is written. It shares SPMSPV's workspace too, so use a matrix and its copies
/// from one thread at a time.
template <Value T>
class Matrix {
public:
    Matrix(const Layout& rows, const Layout& columns, detail::Storage<T> storage)
        : rows_(rows), columns_(columns), storage_(std::move(storage)) {}

    Matrix(const Matrix& other)
        : rows_(other.rows_), columns_(other.columns_), storage_(other.storage_), workspace_(other.workspace_) {
        if (other.is_writable_) take_own_values();
    }
    Matrix(Matrix&&) noexcept = default;
    Matrix& operator=(const Matrix& other) {
        if (this != &other) *this = Matrix(other);
        return *this;
    }
    Matrix& operator=(Matrix&&) noexcept = default;
    ~Matrix() = default;

    const Grid& grid() const { return rows_.grid(); }

    /// The layout of y in y = A x.
    const Layout& rows() const { return rows_; }

    /// The layout of x in y = A x.
    const Layout& columns() const { return columns_; }

    /// The number of stored entries. It sums over the ranks, so it is collective: called on one rank alone, it hangs.
    Index entries() const { return grid().team().template all_reduce<Plus>(local_entries()); }

    /// How many of them this rank holds. No communication.
    Index local_entries() const { return storage_.pattern.entries - storage_.loops; }

    /// This rank's values, by column and then row. Writing them changes no other matrix. If one rank calls it, all
    /// must.
    std::span<T> local_values() {
        if (!std::exchange(is_writable_, true)) take_own_values();
        workspace_->expose_values();
        return {const_cast<T*>(storage_.values), static_cast<std::size_t>(local_entries())};
    }

    /// The same arrays as a CombBLAS matrix, on a member of the grid. Under a dealt layout its rows and columns stand
    /// in dealt order. Throws unless the grid is square.
    const CombBlasMatrix<T>& combblas() const {
        detail::require_square_grid(grid());
        if (!workspace_->combblas) workspace_->combblas = detail::combblas_view(grid(), storage());
        return *static_cast<const CombBlasMatrix<T>*>(workspace_->combblas.get());
    }

    /// Calls visit(row, column, value) for this rank's entries, with global indices.
    template <class Visit>
    void for_each_local_entry(Visit visit) const {
        const detail::Pattern& pattern = storage().pattern;
        const T* const values = storage().values;
        for (Slot column = 0; pattern.entries > 0 && column < pattern.column_count; ++column) {
            const Index global_column = columns_.index_in_block(columns_.column_blocks(), grid().column(), column);
            for (Slot k = pattern.starts[column]; k < pattern.starts[column + 1]; ++k) {
                visit(rows_.index_in_block(rows_.row_blocks(), grid().row(), pattern.rows[k]), global_column,
                      values[k]);
            }
        }
    }

    friend const detail::Storage<T>& storage_of(const Matrix& matrix) { return matrix.storage(); }
    friend const detail::Storage<T>& storage_with_loops(const Matrix& matrix) { return matrix.storage_; }
    friend detail::Workspace& workspace_of(const Matrix& matrix) { return *matrix.workspace_; }

private:
    const detail::Storage<T>& storage() const { return storage_.completed ? storage_.completed->get() : storage_; }

    void take_own_values() {
        const std::span<const T> values(storage().values, static_cast<std::size_t>(local_entries()));
        storage_ = detail::with_values(storage(), Buffer<T>(values));
        const auto shared = std::exchange(workspace_, std::make_shared<detail::Workspace>());
        workspace_->lengths = shared->lengths;
    }

    Layout rows_;
    Layout columns_;
    detail::Storage<T> storage_;
    std::shared_ptr<detail::Workspace> workspace_ = std::make_shared<detail::Workspace>();
    bool is_writable_ = false;  // someone may hold local_values()
};

}  // namespace semigrid
