#pragma once

#include <semigrid/primitives/parallel/grid.hpp>
#include <semigrid/primitives/streams/entry_stream.hpp>

namespace semigrid::detail {

/// What a matrix and one product with a full vector take of a rank's memory, at the least.
inline double least_bytes_on_rank(int rank, GridShape grid, const Shape& shape, double bytes_an_entry) {
    const int members = grid.rows * grid.columns;
    if (rank >= members) return 0;
    const auto rows = static_cast<double>(shape.rows);
    const auto columns = static_cast<double>(shape.columns);
    const double shares = (24 * (rows + columns) + bytes_an_entry * static_cast<double>(shape.stored)) / members;
    const double column_starts = 4 * columns / grid.columns;
    if (members == 1) return shares + column_starts;
    // These fall only with the grid's side: the frontier at the block's columns, and a sum for each of its rows.
    return shares + column_starts + 12 * columns / grid.columns + 12 * rows / grid.rows;
}

/// The same for borrowed rows that stay where they are. Only a bit for every vertex does not fall with the ranks.
inline double least_bytes_of_own_rows(Index own_rows, const Shape& shape) {
    return 48 * static_cast<double>(own_rows) + static_cast<double>(shape.rows) / 8;
}

}  // namespace semigrid::detail
