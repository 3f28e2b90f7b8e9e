// An all-to-all among many ranks would be a short message to each. Here the ranks stand in a rectangle, and those
// messages travel in bundles: along the sender's row, and then along the receiver's column.
#pragma once

#include <semigrid/primitives/parallel/exchange.hpp>

namespace semigrid::detail {

/// Whether the ranks make a rectangle whose sides are short enough.
bool can_relay(int ranks);

/// Gives each sender's Header, in the order of the ranks. Behind it stands its array, if that has at most
/// `short_bytes` and is from another rank. `outgoing` has every rank in order. Collective.
Buffer<std::byte> relay(const Communicator& comm, std::span<const Outgoing> outgoing, std::size_t short_bytes);

}  // namespace semigrid::detail
