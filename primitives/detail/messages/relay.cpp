#include <semigrid/primitives/detail/messages/relay.hpp>

#include <cstring>

#include <semigrid/primitives/parallel/grid.hpp>

namespace semigrid::detail {

bool can_relay(int ranks) {
    const GridShape shape = GridShape::best_for(ranks);
    return shape.rows > 1 && shape.rows * shape.columns == ranks;
}

Buffer<std::byte> relay(const Communicator& comm, std::span<const Outgoing> outgoing, std::size_t short_bytes) {
    const auto [rows, columns] = GridShape::best_for(comm.size());
    const int column = comm.rank() % columns;

    Parcels<std::byte> bundles{{}, {0}};
    std::size_t total = 0;
    for (const Outgoing& message : outgoing) total += sizeof(Header) + std::min(message.data.size(), short_bytes);
    bundles.items.reserve(total);
    for (int to_column = 0; to_column < columns; ++to_column) {
        for (int rank = to_column; rank < comm.size(); rank += columns) {
            const Outgoing& message = outgoing[rank];
            const Header header{rank == comm.rank() ? 0 : message.data.size(), message.sums};
            bundles.items.append(std::as_bytes(std::span(&header, 1)));
            if (header.bytes <= short_bytes) bundles.items.append(message.data.first(header.bytes));
        }
        bundles.offsets.push_back(bundles.items.size());
    }
    Parcels<std::byte> passing = exchange_among(comm, {comm.rank() - column, 1, columns}, bundles);

    bundles.items.clear();
    bundles.offsets = {0};
    for (int to_row = 0; to_row < rows; ++to_row) {
        for (int sender = 0; sender < columns; ++sender) {
            std::size_t& next = passing.offsets[sender];
            Header header;
            std::memcpy(&header, passing.items.data() + next, sizeof(Header));
            const std::size_t length = sizeof(Header) + (header.bytes <= short_bytes ? header.bytes : 0);
            bundles.items.append({passing.items.data() + std::exchange(next, next + length), length});
        }
        bundles.offsets.push_back(bundles.items.size());
    }
    passing = {};
    return exchange_among(comm, {column, columns, rows}, bundles).items;
}

}  // namespace semigrid::detail
