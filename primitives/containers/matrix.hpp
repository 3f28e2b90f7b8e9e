#pragma once

#include <memory>
#include <string>
#include <utility>

#include <semigrid/primitives/containers/layout.hpp>
#include <semigrid/primitives/detail/deferred.hpp>
#include <semigrid/primitives/detail/spmspv/block.hpp>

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

/// Where a block's arrays are, and what keeps them alive.
template <class T>
struct Storage {
    std::shared_ptr<const CombBlasMatrix<T>> owner;
    Pattern pattern;
    const T* values = nullptr;
    bool symmetric = false;
    std::shared_ptr<const void> arrays{};  // on a grid that is not square, where CombBLAS cannot hold them

    // A graph may stand on its caller's arrays. It then has no values, and its pattern has `loops` diagonal entries
    // that are no part of it. That serves a search, and everything else takes the completed copy.
    Slot loops = 0;
    std::shared_ptr<Deferred<Storage>> completed{};
};

inline void require_square_grid(const Grid& grid) {
    if (!grid.world().has_mpi()) throw Error("CombBLAS needs MPI, and this grid was made without it");
    if (grid.is_square()) return;
    throw Error("CombBLAS needs a square grid, and this one is " + std::to_string(grid.rows()) + " x " +
                std::to_string(grid.columns()) + ": move the operand to Grid(comm) with redistribute");
}

}  // namespace detail

/// A CombBLAS matrix, fixed in its pattern, with the layouts of its rows and columns. The rank at (i, j) of the grid
/// holds row block i and column block j. Make one with MatrixBuilder or from_combblas. Copies share the entries. SPMSPV
/// keeps its workspace here, so use a matrix and its copies from one thread at a time.
template <Value T>
class Matrix {
public:
    Matrix(const Layout& rows, const Layout& columns, detail::Storage<T> storage)
        : rows_(rows), columns_(columns), storage_(std::move(storage)) {}

    const Grid& grid() const { return rows_.grid(); }

    /// The layout of y in y = A x.
    const Layout& rows() const { return rows_; }

    /// The layout of x in y = A x.
    const Layout& columns() const { return columns_; }

    /// The number of stored entries. It sums over the ranks, so it is collective: called on one rank alone, it hangs.
    Index entries() const { return grid().team().template all_reduce<Plus>(local_entries()); }

    /// How many of them this rank holds. No communication.
    Index local_entries() const { return storage_.pattern.entries - storage_.loops; }

    /// This rank's values, by column and then row. Writing them changes every copy, and a borrowed CombBLAS matrix.
    std::span<T> local_values() {
        workspace_->expose_values();
        return {const_cast<T*>(storage().values), static_cast<std::size_t>(local_entries())};
    }

    /// The matrix itself, on a member of the grid. Under a dealt layout its rows and columns stand in dealt order.
    /// Throws unless the grid is square.
    const CombBlasMatrix<T>& combblas() const {
        detail::require_square_grid(grid());
        workspace_->expose_values();
        return *storage().owner;
    }

    /// Calls visit(row, column, value) for this rank's entries, with global indices.
    template <class Visit>
    void for_each_local_entry(Visit visit) const {
        const detail::Pattern& pattern = storage().pattern;
        const T* const values = storage().values;
        for (Slot column = 0; pattern.entries > 0 && column < pattern.column_count; ++column) {
            const Index global_column = columns_.index_in_block(columns_.column_blocks(), grid().column(), column);
            for (Slot k = pattern.starts[column]; k < pattern.starts[column + 1]; ++k) {
                visit(rows_.index_in_block(grid().row(), pattern.rows[k]), global_column, values[k]);
            }
        }
    }

    friend const detail::Storage<T>& storage_of(const Matrix& matrix) { return matrix.storage(); }
    friend const detail::Storage<T>& storage_with_loops(const Matrix& matrix) { return matrix.storage_; }
    friend detail::Workspace& workspace_of(const Matrix& matrix) { return *matrix.workspace_; }

private:
    const detail::Storage<T>& storage() const { return storage_.completed ? storage_.completed->get() : storage_; }

    Layout rows_;
    Layout columns_;
    detail::Storage<T> storage_;
    std::shared_ptr<detail::Workspace> workspace_ = std::make_shared<detail::Workspace>();
};

}  // namespace semigrid
