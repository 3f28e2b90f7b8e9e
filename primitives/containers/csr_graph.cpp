#include <semigrid/primitives/containers/csr_graph.hpp>

#include <fmt/format.h>

#include <semigrid/primitives/detail/construct/memory_estimate.hpp>
#include <semigrid/primitives/detail/construct/pattern_scan.hpp>
#include <semigrid/primitives/detail/construct/rows_to_blocks.hpp>
#include <semigrid/primitives/detail/storage/storage.hpp>
#include <semigrid/primitives/parallel/machine.hpp>

namespace semigrid {
namespace {

/// A graph on one rank whose pattern is the rows themselves, with their `loops` diagonal entries.
Graph graph_on(const Layout& vertices, const detail::LocalRows& rows, Index loops) {
    detail::Storage<bool> storage{.pattern = rows.pattern, .pattern_owner = rows.arrays};
    storage.symmetric = storage.symmetric_pattern = true;
    storage.loops = static_cast<Slot>(loops);
    storage.completed = std::make_shared<detail::Deferred<detail::Storage<bool>>>([rows] {
        const detail::Pattern& pattern = rows.pattern;
        auto block = detail::room_for_block(pattern.row_count, pattern.column_count, pattern.entries);
        detail::drop_loops(rows, block);
        return detail::graph_storage(std::move(block));
    });
    return {vertices, std::move(storage)};
}

template <class I>
Graph graph_of_rows(const Grid& grid, const CsrRows<I>& csr, CsrPromise promise) {
    const Communicator& team = grid.team();
    const detail::CsrExtent extent = detail::checked_extent(team, csr);
    const Shape& shape = extent.shape;
    const auto entry_by_entry = [&] {
        CsrSource<I> source(team, csr);
        return Graph(grid, source, Distribution::by_grid);
    };
    if (shape.rows != shape.columns || std::max(shape.rows, extent.most_entries) > most_block_entries)
        return entry_by_entry();
    const double bytes_an_entry = team.size() == 1 ? 0 : 8;
    require_memory(team, detail::least_bytes_on_this_rank(grid, shape, bytes_an_entry),
                   fmt::format("a matrix of {} rows and {} entries", shape.rows, shape.stored));

    std::optional<std::uint64_t> seed;
    if (team.all_reduce<Or>(promise == CsrPromise::none)) seed = team.broadcast(detail::fresh_seed());
    detail::LocalRows rows;
    detail::PatternScan scan;
    agree(team, [&] {
        rows = detail::as_local_rows(csr, static_cast<Slot>(extent.first_row));
        scan = detail::scan_pattern(rows.pattern, rows.first, seed);
        if (!scan.in_range) detail::check_columns(team, csr);
        if (scan.ascending) return;
        rows = detail::sorted_without_repeats(rows);
        scan = detail::scan_pattern(rows.pattern, rows.first, seed);
    });
    const bool symmetric = team.all_reduce<Plus>(scan.fingerprint) == 0;

    const Layout vertices(grid, shape.rows, Distribution::by_grid);
    if (grid.world().size() == 1 && symmetric) return graph_on(vertices, rows, scan.loops);
    if (symmetric) return {vertices, detail::graph_storage(detail::rows_to_blocks(vertices, rows))};
    if (team.size() == 1 && 2 * shape.stored <= most_block_entries)
        return {vertices, detail::graph_storage(detail::with_mirror_images(rows.pattern))};
    rows = {};
    return entry_by_entry();
}

}  // namespace

Graph graph_from_csr(const Grid& grid, const CsrRows<std::int32_t>& rows, CsrPromise promise) {
    return graph_of_rows(grid, rows, promise);
}

Graph graph_from_csr(const Grid& grid, const CsrRows<std::int64_t>& rows, CsrPromise promise) {
    return graph_of_rows(grid, rows, promise);
}

}  // namespace semigrid
