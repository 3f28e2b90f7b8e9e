// Our blocks as the doubly compressed ones that CombBLAS's matrix routines need, and back. Positions stay as they are,
// so nothing moves between ranks, and a dealt matrix is to CombBLAS a permuted one.
#pragma once

#include <semigrid/primitives/containers/matrix_builder.hpp>
#include <semigrid/primitives/detail/build/combblas_storage.hpp>
#include <semigrid/primitives/detail/combblas_headers.hpp>

namespace semigrid::detail {

template <class T>
using DcscBlock = combblas::SpDCCols<Index, T>;

template <class T>
using DcscMatrix = combblas::SpParMat<Index, T, DcscBlock<T>>;

/// CombBLAS makes values from a literal 0, which a user's type need not allow.
template <class T>
struct Boxed {
    Boxed() = default;
    Boxed(int /*zero*/) {}  // NOLINT(google-explicit-constructor)
    Boxed(std::in_place_t /*tag*/, const T& value) : value(value) {}

    T value{};
};

template <class T>
Boxed<T> boxed(const T& value) {
    return {std::in_place, value};
}

/// This rank's block, with convert(value) for each value.
template <class T, class Convert, class V = std::invoke_result_t<Convert, const T&>>
std::unique_ptr<DcscBlock<V>> dcsc_block(const Matrix<T>& matrix, Convert convert) {
    const Pattern& pattern = storage_of(matrix).pattern;
    Index filled_columns = 0;
    for (Slot column = 0; pattern.entries > 0 && column < pattern.column_count; ++column)
        filled_columns += Index{pattern.length(column) > 0};
    auto block =
        std::make_unique<DcscBlock<V>>(pattern.entries, pattern.row_count, pattern.column_count, filled_columns);
    if (pattern.entries == 0) return block;
    auto& arrays = *block->GetDCSC();
    for (Slot column = 0, filled = 0; column < pattern.column_count; ++column) {
        if (pattern.length(column) == 0) continue;
        arrays.jc[filled] = column;
        arrays.cp[filled++] = pattern.starts[column];
    }
    arrays.cp[filled_columns] = pattern.entries;
    std::copy_n(pattern.rows, pattern.entries, arrays.ir);
    std::transform(storage_of(matrix).values, storage_of(matrix).values + pattern.entries, arrays.numx, convert);
    return block;
}

/// The matrix lies on a square grid, and the team is its members. Collective.
template <class T, class Convert, class V = std::invoke_result_t<Convert, const T&>>
DcscMatrix<V> dcsc_matrix(const Matrix<T>& matrix, Convert convert) {
    std::unique_ptr<DcscBlock<V>> block;
    agree(matrix.grid().team(), [&] { block = dcsc_block(matrix, convert); });
    return {block.release(), matrix.grid().combblas()};
}

template <class T>
CscArrays<T> unboxed_arrays(const DcscBlock<Boxed<T>>& block) {
    const Index entries = block.getnnz();
    if (entries > most_block_entries) {
        throw LocalError("one rank would hold " + std::to_string(entries) +
                         " entries, and a block holds fewer than 2^31: use more ranks");
    }
    CscArrays<T> csc{.entries = static_cast<Slot>(entries)};
    if (entries == 0) return csc;
    const auto& arrays = *block.GetDCSC();
    const auto columns = static_cast<std::size_t>(block.getncol());
    csc.starts = make_array<Slot>(columns + 1);
    std::fill_n(csc.starts.get(), columns + 1, 0);
    for (Index k = 0; k < arrays.nzc; ++k)
        csc.starts[arrays.jc[k] + 1] = static_cast<Slot>(arrays.cp[k + 1] - arrays.cp[k]);
    std::partial_sum(csc.starts.get(), csc.starts.get() + columns + 1, csc.starts.get());
    csc.rows = make_array<Slot>(static_cast<std::size_t>(entries));
    csc.values = make_array<T>(static_cast<std::size_t>(entries));
    for (Index k = 0; k < entries; ++k) {
        csc.rows[k] = static_cast<Slot>(arrays.ir[k]);
        csc.values[k] = arrays.numx[k].value;
    }
    return csc;
}

/// The matrix whose blocks are what compute() gives on the members of the layouts' grid. Collective.
template <class T, class Compute>
Matrix<T> matrix_of_blocks(const Layout& rows, const Layout& columns, Compute compute) {
    const Grid& grid = rows.grid();
    CscArrays<T> csc;
    grid.run([&] {
        auto result = compute();
        agree(grid.team(), [&] {
            if constexpr (requires { result.seq(); }) {
                csc = unboxed_arrays<T>(result.seq());
            } else {
                csc = unboxed_arrays<T>(result);
            }
        });
        csc.row_count = rows.row_blocks().size(grid.row());
        csc.column_count = columns.column_blocks().size(grid.column());
    });
    return {rows, columns, store_in_combblas(grid, std::move(csc))};
}

template <class T>
Matrix<T> on_layouts(const Matrix<T>& matrix, const Layout& rows, const Layout& columns) {
    return matrix.rows() == rows && matrix.columns() == columns ? matrix : redistribute(matrix, rows, columns);
}

}  // namespace semigrid::detail
