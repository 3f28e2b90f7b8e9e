#include <semigrid/primitives/detail/spgemm/panels.hpp>

#include <fmt/format.h>

#include <numeric>

#include <semigrid/primitives/model/tuning.hpp>
#include <semigrid/primitives/parallel/machine.hpp>

namespace semigrid::detail {

int count_stages(const Layout& inner, Index entries, std::size_t value_bytes) {
    const Grid& grid = inner.grid();
    if (grid.size() == 1) return 1;
    const Index panel_entries = grid.members().all_reduce<Max>(entries) * std::max(grid.rows(), grid.columns());
    // Two panels, each as it arrives and as it is put together.
    const double bytes = 4.0 * (static_cast<double>(sizeof(Slot) + value_bytes) * static_cast<double>(panel_entries) +
                                sizeof(Slot) * static_cast<double>(inner.size()));
    const int most_stages = std::gcd(grid.rows(), grid.columns());
    int stages = 1;
    while (stages < most_stages && (most_stages % stages != 0 || bytes / stages > tuning().product_stage_bytes))
        ++stages;
    if (const Index size = std::max(panel_entries, inner.size() + grid.size()) / stages; size > most_block_entries) {
        throw Error(
            fmt::format("on a {} x {} grid, a rank would fetch {} entries for this product, and a block holds "
                        "fewer than 2^31: use a larger square grid",
                        grid.rows(), grid.columns(), size));
    }
    require_memory(grid.members(), bytes / stages / 2, "the product");
    return stages;
}

PanelRoutes::PanelRoutes(const Layout& columns, const WindowOf& window_of)
    : window(window_of(columns.grid().row(), columns.grid().column())) {
    const Grid& grid = columns.grid();
    const auto pieces_in = [&](int grid_column, Run wanted) {
        return Run{std::max(wanted.begin, grid_column * grid.rows()),
                   std::min(wanted.end, (grid_column + 1) * grid.rows())};
    };
    const auto position_of = [&](int piece) {
        return static_cast<Slot>(columns.begin_of_piece(piece) - columns.begin_of_piece(grid.column() * grid.rows()));
    };
    for (int rank = 0; rank < grid.size(); ++rank) {
        const auto [row_blocks, pieces] = window_of(rank / grid.columns(), rank % grid.columns());
        const auto [begin, end] = pieces_in(grid.column(), pieces);
        if (begin < end && row_blocks.begin <= grid.row() && grid.row() < row_blocks.end)
            slices.push_back({rank, position_of(begin), position_of(end)});
    }
    for (int column = 0; column < grid.columns(); ++column) {
        const auto [begin, end] = pieces_in(column, window.pieces);
        for (int row = window.row_blocks.begin; begin < end && row < window.row_blocks.end; ++row)
            sources.push_back(row * grid.columns() + column);
    }
}

}  // namespace semigrid::detail
