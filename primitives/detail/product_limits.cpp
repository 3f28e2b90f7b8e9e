#include <semigrid/primitives/detail/product_limits.hpp>

#include <fmt/core.h>

#include <semigrid/primitives/containers/matrix.hpp>
#include <semigrid/primitives/detail/build/block_builder.hpp>
#include <semigrid/primitives/detail/grid_exchange.hpp>
#include <semigrid/primitives/parallel/machine.hpp>

namespace semigrid::detail {
namespace {

/// CombBLAS finds a block's columns by arithmetic in `float`, which is exact only below this.
constexpr Slot most_indexed_columns = (1 << 24) - 2;

/// Each column of this rank's block of the product has at least the entries of the longest column of a that it uses.
/// Only one of the inner blocks is looked at: that of this rank's own block of b.
Index least_product_entries(const Grid& grid, const Pattern& a, const Pattern& b) {
    // That block of b meets a's block on the diagonal of the grid, in the same grid row.
    const int diagonal = grid.row() * (grid.columns() + 1);
    Buffer<Slot> own;
    PeerRound round(grid.world());
    if (grid.rank() == diagonal) {
        own = Buffer<Slot>(static_cast<std::size_t>(a.column_count), 0);
        for (Slot column = 0; a.entries > 0 && column < a.column_count; ++column) own[column] = a.length(column);
        round.send_to_each<Slot>(grid_row(grid), own);
    }
    round.receive_from({diagonal, 1, 1});
    const Buffer<Slot> lengths = round.run<Slot>().items;

    Index entries = 0;
    for (Slot column = 0; b.entries > 0 && column < b.column_count; ++column) {
        Slot longest = 0;
        for (const Slot inner : b.column(column)) longest = std::max(longest, lengths[inner]);
        entries += longest;
    }
    return entries;
}

}  // namespace

Grid square_grid_for(const Grid& grid) {
    Grid square = grid.is_square() ? grid : Grid(grid.team());
    require_square_grid(square);
    return square;
}

Layout layout_on(const Grid& grid, const Layout& layout) {
    return layout.grid() == grid ? layout : Layout(grid, layout.size(), layout.distribution());
}

void require_same_ranks(const Layout& a, const Layout& b) {
    if (!(a.grid().team() == b.grid().team())) throw Error("the operands lie on different ranks");
}

void require_same_shape(const Layout& a_rows, const Layout& a_columns, const Layout& b_rows, const Layout& b_columns) {
    require_same_ranks(a_rows, b_rows);
    if (a_rows.size() == b_rows.size() && a_columns.size() == b_columns.size()) return;
    throw Error(fmt::format("a {} x {} matrix and a {} x {} one cannot be combined element by element", a_rows.size(),
                            a_columns.size(), b_rows.size(), b_columns.size()));
}

void require_inner_sizes_match(const Layout& a_rows, const Layout& a_columns, const Layout& b_rows,
                               const Layout& b_columns) {
    require_same_ranks(a_rows, b_rows);
    if (a_columns.size() == b_rows.size()) return;
    throw Error(fmt::format("a {} x {} matrix cannot multiply a {} x {} one", a_rows.size(), a_columns.size(),
                            b_rows.size(), b_columns.size()));
}

void require_product_fits(const Layout& inner, const Pattern& a, const Pattern& b, std::size_t value_bytes) {
    const Grid& grid = inner.grid();
    const Communicator& team = grid.team();
    if (const Slot widest = team.all_reduce<Max>(a.column_count); widest > most_indexed_columns) {
        throw Error(
            fmt::format("a block of the left matrix has {} columns, and CombBLAS multiplies at most {}: use more ranks",
                        widest, most_indexed_columns));
    }
    const Index entries = least_product_entries(grid, a, b);
    if (const Index most = team.all_reduce<Max>(entries); most > most_block_entries) {
        throw Error(
            fmt::format("one rank would hold at least {} entries of the product, and a block holds fewer than 2^31: "
                        "use more ranks",
                        most));
    }
    // CombBLAS holds each entry as a tuple and compressed, with indices of 8 bytes.
    const auto bytes_an_entry = static_cast<double>(3 * sizeof(Index) + 2 * value_bytes);
    require_memory(team, bytes_an_entry * static_cast<double>(entries), "the product");
}

}  // namespace semigrid::detail
