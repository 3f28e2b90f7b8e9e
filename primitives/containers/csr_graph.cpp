#include <semigrid/primitives/containers/csr_graph.hpp>

#include <fmt/format.h>

#include <semigrid/primitives/detail/construct/memory_estimate.hpp>
#include <semigrid/primitives/detail/construct/pattern_scan.hpp>
#include <semigrid/primitives/detail/construct/rows_to_blocks.hpp>
#include <semigrid/primitives/detail/storage/storage.hpp>
#include <semigrid/primitives/parallel/machine.hpp>

namespace semigrid {
namespace {

/// A graph whose pattern is the rows themselves, with their diagonal entries.
Graph graph_on(const Layout& vertices, const detail::LocalRows& rows, const detail::PatternScan& scan) {
    detail::Storage<bool> storage{.pattern = rows.pattern, .pattern_owner = rows.arrays};
    storage.symmetric = storage.symmetric_pattern = true;
    storage.loops = static_cast<Slot>(scan.loops);
    storage.completed = std::make_shared<detail::Deferred<detail::Storage<bool>>>([rows, is_sorted = scan.ascending] {
        const detail::Pattern& pattern = rows.pattern;
        auto block = detail::room_for_block(pattern.row_count, pattern.column_count, pattern.entries);
        detail::drop_loops(is_sorted ? rows : detail::sorted_without_repeats(rows), block);
        return detail::graph_storage(std::move(block));
    });
    return {vertices, std::move(storage)};
}

template <class I>
class GraphOfRows {
public:
    /// Without a grid, it chooses one.
    GraphOfRows(const Communicator& team, const Grid* grid, const CsrRows<I>& csr)
        : team_(team), grid_(grid), csr_(csr), extent_(detail::checked_extent(team, csr)) {}

    Graph build(CsrPromise promise, std::shared_ptr<const void> arrays = {}) {
        const Shape& shape = extent_.shape;
        if (shape.rows != shape.columns || std::max(shape.rows, extent_.most_entries) > most_block_entries)
            return entry_by_entry();
        const bool stays = grid_ == nullptr && team_.size() > 1 && few_entries_leave();
        const Layout vertices =
            stays ? Layout::in_runs(team_, csr_.rows)
                  : Layout(grid_ != nullptr ? *grid_ : Grid::rectangular(team_), shape.rows, Distribution::by_grid);
        const double bytes = stays ? detail::least_bytes_of_own_rows(csr_.rows, shape)
                                   : detail::least_bytes_on_rank(team_.rank(), vertices.grid().shape(), shape,
                                                                 team_.size() == 1 ? 0 : 8);
        require_memory(team_, bytes, fmt::format("a matrix of {} rows and {} entries", shape.rows, shape.stored));

        std::optional<detail::TouchedRanks> touched;
        if (stays) touched.emplace(vertices);
        const bool is_alone = vertices.grid().world().size() == 1;
        const bool symmetric = scan(promise, is_alone, touched ? &*touched : nullptr);
        if (!rows_.arrays) rows_.arrays = std::move(arrays);
        if (symmetric && (is_alone || stays)) {
            Graph graph = graph_on(vertices, rows_, scan_);
            if (touched)
                workspace_of(graph).halo = std::make_shared<detail::Halo>(vertices, rows_.pattern, touched->list());
            return graph;
        }
        if (symmetric) return {vertices, detail::graph_storage(detail::rows_to_blocks(vertices, rows_))};
        if (team_.size() == 1 && 2 * shape.stored <= most_block_entries)
            return {vertices, detail::graph_storage(detail::with_mirror_images(rows_.pattern))};
        rows_ = {};
        return entry_by_entry();
    }

private:
    Graph entry_by_entry() const {
        CsrSource<I> source(team_, csr_);
        return grid_ != nullptr ? Graph(*grid_, source, Distribution::by_grid) : Graph(source);
    }

    bool few_entries_leave() const {
        std::span<const I> indices;
        if (csr_.rows > 0)
            indices = {csr_.indices + (csr_.offsets[0] - csr_.base),
                       csr_.indices + (csr_.offsets[csr_.rows] - csr_.base)};
        return detail::few_leave(team_, indices, extent_.first_row + csr_.base,
                                 extent_.first_row + csr_.base + csr_.rows);
    }

    /// Gives whether the pattern is symmetric. Rows that are out of order are sorted in a copy, unless a search on one
    /// rank can take them as they are.
    bool scan(CsrPromise promise, bool is_alone, detail::TouchedRanks* touched) {
        std::optional<std::uint32_t> seed;
        if (team_.all_reduce<Or>(promise == CsrPromise::none)) seed = team_.broadcast(detail::fresh_seed());
        agree(team_, [&] {
            rows_ = detail::as_local_rows(csr_, static_cast<Slot>(extent_.first_row));
            scan_ = detail::scan_pattern(rows_.pattern, rows_.first, seed, touched);
            if (!scan_.in_range) detail::check_columns(team_, csr_);
            if (scan_.ascending || (is_alone && scan_.fingerprint == 0 && !detail::has_repeats(rows_.pattern))) return;
            rows_ = detail::sorted_without_repeats(rows_);
            scan_ = detail::scan_pattern(rows_.pattern, rows_.first, seed, touched);
        });
        return team_.all_reduce<Plus>(scan_.fingerprint) == 0;
    }

    const Communicator& team_;
    const Grid* grid_;
    const CsrRows<I>& csr_;
    detail::CsrExtent extent_;
    detail::LocalRows rows_;
    detail::PatternScan scan_;
};

}  // namespace

Graph graph_from_csr(const Communicator& comm, const CsrRows<std::int32_t>& rows, CsrPromise promise) {
    return GraphOfRows(comm, nullptr, rows).build(promise);
}

Graph graph_from_csr(const Communicator& comm, const CsrRows<std::int64_t>& rows, CsrPromise promise) {
    return GraphOfRows(comm, nullptr, rows).build(promise);
}

Graph graph_from_csr(const Grid& grid, const CsrRows<std::int32_t>& rows, CsrPromise promise) {
    return GraphOfRows(grid.team(), &grid, rows).build(promise);
}

Graph graph_from_csr(const Grid& grid, const CsrRows<std::int64_t>& rows, CsrPromise promise) {
    return GraphOfRows(grid.team(), &grid, rows).build(promise);
}

Graph detail::graph_from_own_csr(const Communicator& comm, const Grid* grid, const CsrRows<Slot>& rows,
                                 std::shared_ptr<const void> arrays) {
    return GraphOfRows(comm, grid, rows).build(CsrPromise::none, std::move(arrays));
}

}  // namespace semigrid
