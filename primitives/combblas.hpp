// Between CombBLAS's objects and ours, and the six primitives directly on CombBLAS's.
// CombBLAS's sparse vectors are sorted by index and hide their arrays, so each call here copies its operands.
// In a loop, convert once and stay with semigrid's vectors.
#pragma once

#include <memory>
#include <tuple>
#include <vector>

#include <semigrid/primitives/combblas_semiring.hpp>
#include <semigrid/primitives/containers/matrix_builder.hpp>
#include <semigrid/primitives/detail/combblas_headers.hpp>
#include <semigrid/primitives/detail/storage/combblas_view.hpp>
#include <semigrid/primitives/ind.hpp>
#include <semigrid/primitives/indexing.hpp>
#include <semigrid/primitives/reduce.hpp>
#include <semigrid/primitives/set.hpp>
#include <semigrid/primitives/sortperm.hpp>
#include <semigrid/primitives/spmspv.hpp>

namespace semigrid {

template <class T>
using CombBlasVector = combblas::FullyDistVec<Index, T>;
template <class T>
using CombBlasSparseVector = combblas::FullyDistSpVec<Index, T>;

/// The doubly compressed form, which most of CombBLAS's own routines need.
template <class T>
using CombBlasDcscMatrix = combblas::SpParMat<Index, T, combblas::SpDCCols<Index, T>>;

/// Calls visit(row, column, value) for this rank's entries, with global indices. Collective.
template <class I, class T, class Block, class Visit>
void for_each_local_entry(const combblas::SpParMat<I, T, Block>& matrix, Visit visit) {
    combblas::CommGrid& grid = *matrix.getcommgrid();
    const Index first_row = Index{matrix.getnrow()} / grid.GetGridRows() * grid.GetRankInProcCol();
    const Index first_column = Index{matrix.getncol()} / grid.GetGridCols() * grid.GetRankInProcRow();
    Block& block = detail::local_block(matrix);
    // The iterators' operators are not const, which makes a plain != ambiguous in C++20.
    for (auto column = block.begcol(); column.operator!=(block.endcol()); ++column) {
        for (auto entry = block.begnz(column); entry.operator!=(block.endnz(column)); ++entry) {
            visit(first_row + entry.rowid(), first_column + column.colid(), entry.value());
        }
    }
}

/// Wraps a matrix in our own format without a copy. It must outlive the result and stay unchanged. Collective.
template <Value T>
Matrix<T> from_combblas(const CombBlasMatrix<T>& matrix) {
    const Grid grid(matrix.getcommgrid());
    Matrix<T> wrapped(Layout(grid, matrix.getnrow()), Layout(grid, matrix.getncol()), detail::storage_in(matrix));
    workspace_of(wrapped).expose_values();
    return wrapped;
}

/// Copies a matrix with any index types and local format. Collective.
template <class I, Value T, class Block>
Matrix<T> from_combblas(const combblas::SpParMat<I, T, Block>& matrix) {
    const Grid grid(matrix.getcommgrid());
    const Layout rows(grid, matrix.getnrow());
    const Layout columns(grid, matrix.getncol());
    MatrixBuilder<T, detail::Overwrite> builder(rows, columns);
    for_each_local_entry(matrix, [&](Index row, Index column, const T& value) { builder.add(row, column, value); });
    return builder.finish();
}

/// Copies a temporary, which could not be wrapped.
template <Value T>
Matrix<T> from_combblas(CombBlasMatrix<T>&& matrix) {
    return from_combblas<Index, T, combblas::SpCCols<Slot, T>>(std::as_const(matrix));
}

/// A copy on `layout`, which must be on the vector's grid. Collective.
template <class I, Value T>
DenseVector<T> from_combblas(const combblas::FullyDistVec<I, T>& y, const Layout& layout) {
    DenseVector<T> copy(Layout(Grid(y.getcommgrid()), y.TotalLength()));
    std::copy_n(y.GetLocArr(), y.LocArrSize(), copy.local().begin());
    return redistribute(copy, layout);
}

template <class I, Value T>
SparseVector<T> from_combblas(const combblas::FullyDistSpVec<I, T>& x, const Layout& layout) {
    detail::require_same_layout(Layout(Grid(x.getcommgrid()), x.TotalLength()), Layout(layout.grid(), layout.size()),
                                "from_combblas");
    // These getters change nothing, and are not marked const.
    auto& readable = const_cast<combblas::FullyDistSpVec<I, T>&>(x);
    const std::vector<I> slots = readable.GetLocalInd();
    std::vector<Index> indices(slots.begin(), slots.end());
    for (Index& index : indices) index += x.LengthUntil();
    return sparse_vector<T>(layout, indices, readable.GetLocalNum());
}

template <template <class, class> class Vector, class I, Value T>
auto from_combblas(const Vector<I, T>& vector) {
    return from_combblas(vector, Layout(Grid(vector.getcommgrid()), vector.TotalLength()));
}

namespace detail {

inline const std::shared_ptr<combblas::CommGrid>& combblas_grid(const Grid& grid) {
    require_square_grid(grid);
    if (grid.has_idle_ranks())
        throw Error("CombBLAS objects exist only on the square grid: make them inside Grid::run");
    return grid.combblas();
}

}  // namespace detail

/// Copies, in CombBLAS's distribution. They throw unless the grid is square; `redistribute` moves an operand to one.
/// Collective; where some ranks are no members, call them inside Grid::run.
template <Value T>
CombBlasVector<T> to_combblas(const DenseVector<T>& y) {
    const auto& grid = detail::combblas_grid(y.layout().grid());
    const DenseVector<T> blocks = redistribute(y, Layout(y.layout().grid(), y.layout().size()));
    CombBlasVector<T> copy(grid, y.layout().size(), T{});
    for (Slot slot = 0; slot < copy.LocArrSize(); ++slot) copy.SetLocalElement(slot, blocks[slot]);
    return copy;
}

template <Value T>
CombBlasSparseVector<T> to_combblas(const SparseVector<T>& x) {
    const auto& grid = detail::combblas_grid(x.layout().grid());
    const auto blocks = sparse_vector<T>(Layout(x.layout().grid(), x.layout().size()),
                                         sample(x, Indices(x.layout())).values(), x.values());
    const std::vector<Index> slots(blocks.slots().begin(), blocks.slots().end());
    const std::vector<T> values(blocks.values().begin(), blocks.values().end());
    return {grid, x.layout().size(), slots, values, false, true};
}

template <Value T>
CombBlasDcscMatrix<T> to_combblas(const Matrix<T>& matrix) {
    const Grid& grid = matrix.grid();
    const auto& combblas_grid = detail::combblas_grid(grid);
    const Matrix<T> blocks =
        redistribute(matrix, Layout(grid, matrix.rows().size()), Layout(grid, matrix.columns().size()));
    const detail::Pattern& pattern = storage_of(blocks).pattern;
    combblas::SpTuples<Index, T> tuples(pattern.entries, pattern.row_count, pattern.column_count);
    for (Slot column = 0; pattern.entries > 0 && column < pattern.column_count; ++column) {
        for (Slot k = pattern.starts[column]; k < pattern.starts[column + 1]; ++k) {
            tuples.tuples[k] = {pattern.rows[k], column, storage_of(blocks).values[k]};
        }
    }
    return {new combblas::SpDCCols<Index, T>(tuples, false), combblas_grid};
}

template <Value T>
std::vector<Index> ind(const CombBlasSparseVector<T>& x) {
    return ind(from_combblas(x));
}

template <Value T, Value Y, class Test>
CombBlasSparseVector<T> select(const CombBlasSparseVector<T>& x, const CombBlasVector<Y>& y, Test test) {
    return to_combblas(select(from_combblas(x), from_combblas(y), test));
}

template <Value T>
void set(CombBlasVector<T>& y, const CombBlasSparseVector<T>& x) {
    DenseVector<T> copy = from_combblas(y);
    set(copy, from_combblas(x));
    y = to_combblas(copy);
}

template <class S, Value A, class Block, Value X>
auto spmspv(const combblas::SpParMat<Index, A, Block>& matrix, const CombBlasSparseVector<X>& x) {
    return to_combblas(spmspv<S>(from_combblas(matrix), from_combblas(x)));
}

template <class M, Value T, Value Y>
Y reduce(const CombBlasSparseVector<T>& x, const CombBlasVector<Y>& y) {
    return reduce<M>(from_combblas(x), from_combblas(y));
}

template <Value T, Value Y>
CombBlasSparseVector<Index> sortperm(const CombBlasSparseVector<T>& x, const CombBlasVector<Y>& y, Index first = 0) {
    return to_combblas(sortperm(from_combblas(x), from_combblas(y), first));
}

}  // namespace semigrid
