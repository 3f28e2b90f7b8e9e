#pragma once

#include <semigrid/primitives/parallel/grid.hpp>
#include <semigrid/primitives/streams/entry_stream.hpp>

namespace semigrid::detail {

/// What a matrix and one product with a full vector take of this rank's memory, at the least.
inline double least_bytes_on_this_rank(const Grid& grid, const Shape& shape, double bytes_an_entry) {
    if (!grid.is_member()) return 0;
    const auto rows = static_cast<double>(shape.rows);
    const auto columns = static_cast<double>(shape.columns);
    const double shares = (24 * (rows + columns) + bytes_an_entry * static_cast<double>(shape.stored)) / grid.size();
    const double column_starts = 4 * columns / grid.columns();
    if (grid.size() == 1) return shares + column_starts;
    // These fall only with the grid's side: the frontier at the block's columns, and a sum for each of its rows.
    return shares + column_starts + 12 * columns / grid.columns() + 12 * rows / grid.rows();
}

}  // namespace semigrid::detail
