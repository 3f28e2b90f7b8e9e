#include <semigrid/primitives/shipment.hpp>

#include <semigrid/primitives/detail/shipping/whole_graph.hpp>
#include <semigrid/primitives/detail/storage/side_values.hpp>
#include <semigrid/primitives/detail/storage/storage.hpp>
#include <semigrid/primitives/indexing.hpp>
#include <semigrid/primitives/parallel/local_sort.hpp>

namespace semigrid {
namespace {

struct LocalEdge {
    Slot from;
    Slot to;
};

Buffer<Index> send_vertices(const SparseVector<int>& destination) {
    const Layout& layout = destination.layout();
    const Communicator& team = layout.grid().team();
    agree(team, [&] {
        for (const int rank : destination.values()) {
            if (rank < 0 || rank >= layout.grid().size())
                throw LocalError("ship: rank " + std::to_string(rank) + " is not on the grid");
        }
    });
    auto vertices = exchange(team, pack(
                                       destination.slots().size(), team.size(),
                                       [&](std::size_t k) { return destination.values()[k]; },
                                       [&](std::size_t k) { return layout.index(destination.slots()[k]); }))
                        .items;
    sort_by_lead(vertices);
    return vertices;
}

constexpr Location stays{-1, 0};

/// This rank's edges, once each and in their new numbering, by the rank they go to.
Parcels<LocalEdge> pack_edges(const Graph& graph, const DenseVector<Location>& new_place) {
    const Grid& grid = graph.grid();
    const detail::Pattern& pattern = storage_of(graph).pattern;
    const auto of_rows = detail::SideValues<Location>::at_rows(graph, new_place);
    const detail::SideValues<Location> of_columns(new_place, Side::columns);
    Buffer<LocalEdge> edges;
    Buffer<int> ranks;
    for (Slot column = 0; pattern.entries > 0 && column < pattern.column_count; ++column) {
        const Location to = of_columns.reader()(column);
        if (to.rank == stays.rank) continue;
        for (const Slot row : pattern.column(column)) {
            const Location from = of_rows.reader()(row);
            if (from.rank != to.rank) continue;
            ++detail::ledger.entries_shipped;
            if (from.slot < to.slot) continue;
            edges.push_back({from.slot, to.slot});
            ranks.push_back(to.rank);
        }
    }
    return pack(
        edges.size(), grid.team().size(), [&](std::size_t k) { return ranks[k]; },
        [&](std::size_t k) { return edges[k]; });
}

}  // namespace

Shipment ship(const Graph& graph, const SparseVector<int>& destination) {
    detail::require_same_layout(graph.vertices(), destination.layout(), "ship");
    const detail::CallScope call(Primitive::other, destination.slots().size(), true);
    const Communicator& team = graph.grid().team();
    Buffer<Index> originals = send_vertices(destination);

    DenseVector<Location> new_place(graph.vertices(), stays);
    detail::scatter_unchecked<detail::Overwrite>(new_place, originals, [&](std::size_t k) {
        return Location{team.rank(), static_cast<Slot>(k)};
    });
    Buffer<Edge> edges;
    for (const auto [from, to] : exchange(team, pack_edges(graph, new_place)).items) edges.push_back({from, to});

    std::optional<Graph> local;
    agree(team, [&] { local.emplace(Grid::of_this_rank(), static_cast<Index>(originals.size()), edges); });
    return {std::move(*local), std::move(originals)};
}

Graph ship_to_rank_0(const Graph& graph) { return detail::whole_on_rank_0(graph); }

Graph ship_to_grid(const Graph& graph, const Grid& grid) {
    if (!(graph.grid().team() == grid.team())) throw Error("ship: the two grids are on different ranks");
    const detail::CallScope call(Primitive::other, graph.vertices().local_size(), true);
    detail::ledger.entries_shipped += graph.local_entries();
    Buffer<Edge> edges;
    agree(grid.team(), [&] {
        graph.for_each_local_entry([&](Index row, Index column, bool) {
            if (row < column) edges.push_back({row, column});
        });
    });
    return {grid, graph.vertices().size(), edges};
}

}  // namespace semigrid
