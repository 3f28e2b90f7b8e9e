// A graph's blocks become one. The owner of each vertex first joins and sorts its neighbours, so that rank 0, for
// which all the others wait, only has to copy them.
#include <array>
#include <cstring>
#include <optional>

#include <semigrid/primitives/detail/build/graph_storage.hpp>
#include <semigrid/primitives/detail/build/sort_column.hpp>
#include <semigrid/primitives/detail/grid_exchange.hpp>
#include <semigrid/primitives/detail/spmspv/column_lengths.hpp>
#include <semigrid/primitives/shipment.hpp>

namespace semigrid {
namespace {

using detail::overrun;
using detail::Pattern;

/// Walks the columns of a CSC, whose starts need not count from 0.
template <class Start>
struct Cursor {
    const Start* starts;
    const Slot* rows;

    /// Gives its length.
    std::size_t copy_next_column(Slot* to) {
        constexpr std::size_t lanes = 8;  // a loop over a short column would mispredict at its end
        const auto length = static_cast<std::size_t>(starts[1] - starts[0]);
        std::memcpy(to, rows, lanes * sizeof(Slot));
        if (length > lanes) std::memcpy(to + lanes, rows + lanes, (length - lanes) * sizeof(Slot));
        ++starts;
        rows += length;
        return length;
    }
};

/// Runs a round whose arrays have room for an overrun.
Parcels<Slot> receive_rows(const Communicator& comm, std::span<const Outgoing> outgoing, std::span<const int> sources) {
    Parcels<Slot> received{{}, {0}};
    const auto allocate = [&](std::size_t bytes) -> void* {
        received.items.resize(bytes / sizeof(Slot) + overrun);
        return received.items.data();
    };
    for (const auto& header : detail::exchange_bytes(comm, outgoing, sources, detail::Headers::alone, allocate))
        received.offsets.push_back(received.offsets.back() + header.bytes / sizeof(Slot));
    return received;
}

/// The rows of this rank's vertices, as global indices, from each block of the grid column that has them.
Parcels<Slot> rows_from_holders(const Layout& vertices, const Pattern& pattern) {
    const detail::BlockSide rows = detail::row_side(vertices);
    Buffer<Slot> index_of(rows.size());
    for (int piece = 0; piece < rows.owners.count; ++piece) {
        Slot* const of_piece = index_of.data() + rows.bounds()[piece];
        parallel_for(rows.size_of_piece(piece), [&, owner = rows.owners[piece]](std::size_t slot) {
            of_piece[slot] = static_cast<Slot>(vertices.index({owner, static_cast<Slot>(slot)}));
        });
    }
    Buffer<Slot> indices(static_cast<std::size_t>(pattern.entries));
    parallel_for(indices.size(), [&](std::size_t k) { indices[k] = index_of[pattern.rows[k]]; });

    const detail::BlockSide columns = detail::column_side(vertices);
    const auto start = [&](int piece) { return pattern.entries > 0 ? pattern.starts[columns.bounds()[piece]] : 0; };
    std::vector<Outgoing> outgoing;
    std::vector<int> sources;
    for (int k = 0; k < columns.owners.count; ++k) {
        outgoing.push_back(
            {columns.owners[k], std::as_bytes(std::span(indices.data() + start(k), indices.data() + start(k + 1)))});
        sources.push_back(columns.holders[k]);
    }
    return receive_rows(vertices.grid().world(), outgoing, sources);
}

/// This rank's vertices as CSC, with global rows.
struct Adjacency {
    Buffer<Slot> starts;
    Buffer<Slot> rows;
};

Adjacency own_adjacency(const Layout& vertices, const Pattern& pattern) {
    const Parcels<std::uint32_t> starts = detail::starts_from_holders(vertices, pattern);
    const Parcels<Slot> rows = rows_from_holders(vertices, pattern);
    std::vector<Cursor<std::uint32_t>> parts;
    for (std::size_t k = 0; k < rows.count(); ++k) {
        if (!rows[k].empty()) parts.push_back({starts[k].data(), rows[k].data()});
    }
    Adjacency own{Buffer<Slot>(vertices.local_size() + 1), Buffer<Slot>(rows.items.size())};
    std::size_t end = 0;
    own.starts[0] = 0;
    for (std::size_t slot = 0; slot < vertices.local_size(); ++slot) {
        const std::size_t begin = end;
        for (auto& part : parts) end += part.copy_next_column(own.rows.data() + end);
        detail::sort_column(own.rows.data() + begin, end - begin);
        own.starts[slot + 1] = static_cast<Slot>(end);
    }
    own.rows.resize(end);
    return own;
}

/// Rank 0's copy, which grows by a stretch of vertices at a time, so that one small buffer receives them all.
class Assembly {
public:
    Assembly(const Layout& vertices, Index entries)
        : vertices_(vertices),
          csc_{static_cast<Slot>(vertices.size()), static_cast<Slot>(vertices.size()), static_cast<Slot>(entries)} {
        csc_.starts = detail::make_array<Slot>(static_cast<std::size_t>(vertices.size()) + 1);
        csc_.rows = detail::make_array<Slot>(static_cast<std::size_t>(entries) + overrun);
        csc_.starts[0] = 0;
    }

    /// `parts` has each member's starts and then its rows, for its vertices in [begin, end).
    void append(Index begin, Index end, const Parcels<Slot>& parts) {
        std::vector<Cursor<Slot>> cursors;
        for (std::size_t k = 0; k < parts.count(); k += 2) cursors.push_back({parts[k].data(), parts[k + 1].data()});
        Slot* const rows = csc_.rows.get();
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
        const Parcels<Slot> parts = receive_rows(
            grid.world(), std::array{Outgoing{0, std::as_bytes(starts)}, Outgoing{0, std::as_bytes(rows)}}, sources);
        if (assembly) assembly->append(part_begin(vertices.size(), stretch, stretches), end, parts);
        first = last;
    }
}

}  // namespace

Graph ship_to_rank_0(const Graph& graph) {
    const Grid& grid = graph.grid();
    const Layout& vertices = graph.vertices();
    const detail::CallScope call(Primitive::other, vertices.local_size(), true);
    const Index entries = graph.entries();
    if (std::max(entries, vertices.size()) > detail::most_block_entries)
        throw Error("ship: one rank holds fewer than 2^31 vertices and entries");
    detail::ledger.entries_shipped += graph.local_entries();

    std::optional<Assembly> assembly;
    agree(grid.team(), [&] {
        if (grid.rank() == 0) assembly.emplace(vertices, entries);
    });
    if (grid.is_member())
        send_to_rank_0(vertices, own_adjacency(vertices, storage_of(graph).pattern), entries, assembly);
    const Layout alone(Grid::of_this_rank(), assembly ? vertices.size() : 0);
    detail::Storage<bool> storage;
    agree(grid.team(), [&] {
        storage = detail::graph_storage(
            alone.grid(), assembly ? std::move(*assembly).finish() : detail::CscArrays<detail::Present>{});
    });
    return {alone, std::move(storage)};
}

}  // namespace semigrid
