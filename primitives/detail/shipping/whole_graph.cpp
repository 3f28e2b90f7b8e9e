#include <semigrid/primitives/detail/shipping/whole_graph.hpp>

#include <array>
#include <optional>

#include <semigrid/primitives/detail/construct/sort_column.hpp>
#include <semigrid/primitives/detail/shipping/own_adjacency.hpp>
#include <semigrid/primitives/detail/storage/storage.hpp>
#include <semigrid/primitives/parallel/counters.hpp>

namespace semigrid {
namespace {

using detail::Adjacency;
using detail::Cursor;
using detail::overrun;

/// Rank 0's copy, which grows by a stretch of vertices at a time, so that one small buffer receives them all.
class Assembly {
public:
    Assembly(const Layout& vertices, Index entries)
        : vertices_(vertices),
          csc_{static_cast<Slot>(vertices.size()), static_cast<Slot>(vertices.size()), static_cast<Slot>(entries)} {
        csc_.starts = Buffer<Slot>(static_cast<std::size_t>(vertices.size()) + 1);
        csc_.rows = Buffer<Slot>(static_cast<std::size_t>(entries) + overrun);
        csc_.starts[0] = 0;
    }

    /// `parts` has each member's starts and then its rows, for its vertices in [begin, end).
    void append(Index begin, Index end, const Parcels<Slot>& parts) {
        std::vector<Cursor<Slot>> cursors;
        for (std::size_t k = 0; k < parts.count(); k += 2) cursors.push_back({parts[k].data(), parts[k + 1].data()});
        Slot* const rows = csc_.rows.data();
        Slot filled = csc_.starts[begin];
        for (Index vertex = begin; vertex < end; ++vertex) {
            filled += static_cast<Slot>(cursors[vertices_.locate(vertex).rank].copy_next_column(rows + filled));
            csc_.starts[vertex + 1] = filled;
        }
    }

    detail::CscArrays<detail::Present> finish() && { return std::move(csc_); }

private:
    const Layout& vertices_;
    detail::CscArrays<detail::Present> csc_;
};

/// Takes the members' adjacency to the assembly, which only rank 0 has.
void send_to_rank_0(const Layout& vertices, const Adjacency& own, Index entries, std::optional<Assembly>& assembly) {
    const Grid& grid = vertices.grid();
    const Index stretch_length = std::max(Index{1} << 19, Index{1 << 14} * grid.size());
    const auto stretches = static_cast<std::size_t>((entries + vertices.size()) / stretch_length + 1);
    std::vector<int> sources;
    for (int rank = 0; assembly && rank < grid.size(); ++rank) sources.insert(sources.end(), 2, rank);
    Slot first = 0;
    for (std::size_t stretch = 0; stretch < stretches; ++stretch) {
        const Index end = part_begin(vertices.size(), stretch + 1, stretches);
        Slot last = first;
        while (last < static_cast<Slot>(vertices.local_size()) && vertices.index(last) < end) ++last;
        const std::span starts(own.starts.data() + first, own.starts.data() + last + 1);
        const std::span rows(own.rows.data() + starts.front(), own.rows.data() + starts.back());
        const Parcels<Slot> parts = detail::receive_rows(
            grid.world(), std::array{Outgoing{0, std::as_bytes(starts)}, Outgoing{0, std::as_bytes(rows)}}, sources);
        if (assembly) assembly->append(part_begin(vertices.size(), stretch, stretches), end, parts);
        first = last;
    }
}

}  // namespace

Graph detail::whole_on_rank_0(const Graph& graph) {
    const Grid& grid = graph.grid();
    const Layout& vertices = graph.vertices();
    const detail::CallScope call(Primitive::other, vertices.local_size(), true);
    const Index entries = graph.entries();
    if (std::max(entries, vertices.size()) > most_block_entries)
        throw Error("ship: one rank holds fewer than 2^31 vertices and entries");
    detail::ledger.entries_shipped += graph.local_entries();

    std::optional<Assembly> assembly;
    agree(grid.team(), [&] {
        if (grid.rank() == 0) assembly.emplace(vertices, entries);
    });
    if (grid.is_member())
        send_to_rank_0(vertices, detail::own_adjacency(vertices, storage_of(graph).pattern), entries, assembly);
    const Layout alone(Grid::of_this_rank(), assembly ? vertices.size() : 0);
    detail::Storage<bool> storage;
    agree(grid.team(), [&] {
        storage =
            detail::graph_storage(assembly ? std::move(*assembly).finish() : detail::CscArrays<detail::Present>{});
    });
    return {alone, std::move(storage)};
}

}  // namespace semigrid
