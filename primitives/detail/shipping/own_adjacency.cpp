#include <semigrid/primitives/detail/shipping/own_adjacency.hpp>

#include <semigrid/primitives/detail/construct/sort_column.hpp>
#include <semigrid/primitives/detail/storage/column_lengths.hpp>
#include <semigrid/primitives/detail/storage/grid_exchange.hpp>

namespace semigrid::detail {
namespace {

/// The rows of this rank's vertices, as global indices, from each block of the grid column that has them.
Parcels<Slot> rows_from_holders(const Layout& vertices, const Pattern& pattern) {
    const BlockSide rows = row_side(vertices);
    Buffer<Slot> index_of(rows.size());
    for (int piece = 0; piece < rows.owners.count; ++piece) {
        Slot* const of_piece = index_of.data() + rows.bounds()[piece];
        parallel_for(rows.size_of_piece(piece), [&, owner = rows.owners[piece]](std::size_t slot) {
            of_piece[slot] = static_cast<Slot>(vertices.index({owner, static_cast<Slot>(slot)}));
        });
    }
    Buffer<Slot> indices(static_cast<std::size_t>(pattern.entries));
    parallel_for(indices.size(), [&](std::size_t k) { indices[k] = index_of[pattern.rows[k]]; });

    const BlockSide columns = column_side(vertices);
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

}  // namespace

Parcels<Slot> receive_rows(const Communicator& comm, std::span<const Outgoing> outgoing, std::span<const int> sources) {
    Parcels<Slot> received{{}, {0}};
    const auto allocate = [&](std::size_t bytes) -> void* {
        received.items.resize(bytes / sizeof(Slot) + overrun);
        return received.items.data();
    };
    for (const auto& header : exchange_bytes(comm, outgoing, sources, Headers::alone, allocate))
        received.offsets.push_back(received.offsets.back() + header.bytes / sizeof(Slot));
    return received;
}

Adjacency own_adjacency(const Layout& vertices, const Pattern& pattern) {
    const Parcels<std::uint32_t> starts = starts_from_holders(vertices, pattern);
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
        sort_column(own.rows.data() + begin, end - begin);
        own.starts[slot + 1] = static_cast<Slot>(end);
    }
    own.rows.resize(end);
    return own;
}

}  // namespace semigrid::detail
