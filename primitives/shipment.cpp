#include <semigrid/primitives/shipment.hpp>

#include <semigrid/primitives/detail/grid_exchange.hpp>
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
    sort_by_lead(
        vertices, [](Index index) { return leading_bits(index); }, std::less{});
    return vertices;
}

/// This rank's edges, once each and in their new numbering, by the rank they go to.
Parcels<LocalEdge> pack_edges(const Graph& graph, const DenseVector<Location>& home) {
    const Grid& grid = graph.grid();
    const detail::Pattern& pattern = storage_of(graph).pattern;
    Buffer<LocalEdge> edges;
    Buffer<int> ranks;
    if (grid.is_member()) {
        const auto row_home = detail::row_block_of(grid, home.local());
        const auto column_home = detail::column_block_of(grid, home.local());
        for (Slot column = 0; pattern.entries > 0 && column < pattern.column_count; ++column) {
            const Location to = column_home[column];
            if (to.rank < 0) continue;
            for (const Slot row : pattern.column(column)) {
                if (const Location from = row_home[row]; from.rank == to.rank && from.slot > to.slot) {
                    edges.push_back({from.slot, to.slot});
                    ranks.push_back(to.rank);
                }
            }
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

    DenseVector<Location> home(graph.vertices(), {-1, 0});
    detail::scatter_unchecked<detail::Overwrite>(home, originals, [&](std::size_t k) {
        return Location{team.rank(), static_cast<Slot>(k)};
    });
    Buffer<Edge> edges;
    for (const auto [from, to] : exchange(team, pack_edges(graph, home)).items) edges.push_back({from, to});

    std::optional<Graph> local;
    agree(team, [&] { local.emplace(Grid::of_this_rank(), static_cast<Index>(originals.size()), edges); });
    return {std::move(*local), std::move(originals)};
}

}  // namespace semigrid
