#include <semigrid/primitives/shipment.hpp>

#include <semigrid/primitives/detail/construct/rows_to_blocks.hpp>
#include <semigrid/primitives/detail/shipping/whole_graph.hpp>
#include <semigrid/primitives/detail/spmspv/expand_fold.hpp>
#include <semigrid/primitives/detail/storage/storage.hpp>
#include <semigrid/primitives/indexing.hpp>
#include <semigrid/primitives/model/tuning.hpp>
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
    sort_by_lead(
        vertices, [](Index index) { return leading_bits(index); }, std::less{});
    return vertices;
}

/// This rank's edges, once each and in their new numbering, by the rank they go to. It costs what is shipped.
Parcels<LocalEdge> pack_edges(const Graph& graph, std::span<const Slot> shipped,
                              const DenseVector<Location>& new_place) {
    const Grid& grid = graph.grid();
    const detail::Pattern& pattern = storage_of(graph).pattern;
    Buffer<LocalEdge> edges;
    Buffer<int> ranks;
    if (grid.is_member()) {
        const auto place_of = [&](std::size_t k) { return new_place[shipped[k]]; };
        const detail::BlockSide row_side = detail::row_side(graph.vertices());
        const auto rows = detail::expand<Location>(grid, row_side, shipped, place_of);
        const auto columns = detail::expand<Location>(grid, detail::column_side(graph.vertices()), shipped, place_of);
        detail::Bitmap is_shipped(row_side.size());
        Buffer<Location> place_of_row(row_side.size());
        for (const auto& row : rows.frontier()) {
            is_shipped.set(row.slot());
            place_of_row[row.slot()] = row.value();
        }
        for (const auto& column : columns.frontier().first(pattern.entries > 0 ? columns.frontier().size() : 0)) {
            const Location to = column.value();
            for (const Slot row : pattern.column(column.slot())) {
                if (!is_shipped.test(row) || place_of_row[row].rank != to.rank) continue;
                ++detail::ledger.entries_shipped;
                if (place_of_row[row].slot < to.slot) continue;
                edges.push_back({place_of_row[row].slot, to.slot});
                ranks.push_back(to.rank);
            }
        }
    }
    return pack(
        edges.size(), grid.team().size(), [&](std::size_t k) { return ranks[k]; },
        [&](std::size_t k) { return edges[k]; });
}

/// Whether indices, and the neighbours of each rank's vertices, can be counted in Slots. Collective.
bool adjacency_fits(const Graph& graph) {
    const Layout& vertices = graph.vertices();
    const Degrees degrees(graph);
    Index neighbours = 0;
    for (Slot slot = 0; slot < static_cast<Slot>(vertices.local_size()); ++slot) neighbours += degrees[slot];
    return std::max(vertices.size(), graph.grid().team().all_reduce<Max>(neighbours)) <=
           tuning().most_adjacency_entries;
}

}  // namespace

Shipment ship(const Graph& graph, const SparseVector<int>& destination) {
    detail::require_same_layout(graph.vertices(), destination.layout(), "ship");
    const detail::CallScope call(Primitive::other, destination.slots().size(), true);
    const Communicator& team = graph.grid().team();
    Buffer<Index> originals = send_vertices(destination);

    DenseVector<Location> new_place(graph.vertices());
    detail::scatter_unchecked<detail::Overwrite>(new_place, originals, [&](std::size_t k) {
        return Location{team.rank(), static_cast<Slot>(k)};
    });
    Buffer<Edge> edges;
    for (const auto [from, to] : exchange(team, pack_edges(graph, destination.slots(), new_place)).items)
        edges.push_back({from, to});

    std::optional<Graph> local;
    agree(team, [&] { local.emplace(Grid::of_this_rank(), static_cast<Index>(originals.size()), edges); });
    return {std::move(*local), std::move(originals)};
}

Graph ship_to_rank_0(const Graph& graph) { return detail::whole_on_rank_0(graph); }

Graph ship_to_grid(const Graph& graph, const Grid& grid) {
    if (!(graph.grid().team() == grid.team())) throw Error("ship: the two grids are on different ranks");
    const detail::CallScope call(Primitive::other, graph.vertices().local_size(), true);
    detail::ledger.entries_shipped += graph.local_entries();
    if (adjacency_fits(graph)) {
        const Layout vertices(grid, graph.vertices().size(), Distribution::dealt);
        detail::Adjacency own;
        if (graph.grid().is_member()) own = detail::own_adjacency(graph.vertices(), storage_of(graph).pattern);
        return {vertices, detail::graph_storage(detail::rows_to_blocks(vertices, own, graph.vertices()))};
    }
    Buffer<Edge> edges;
    agree(grid.team(), [&] {
        graph.for_each_local_entry([&](Index row, Index column, bool) {
            if (row < column) edges.push_back({row, column});
        });
    });
    return {grid, graph.vertices().size(), edges};
}

}  // namespace semigrid
