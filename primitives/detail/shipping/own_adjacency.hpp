// Each vertex's neighbours, joined from the blocks on the rank that owns it. A graph that moves to fewer ranks is put
// in this form first, so that all ranks share the work on its entries, and the few only have to copy them.
#pragma once

#include <cstring>

#include <semigrid/primitives/containers/layout.hpp>
#include <semigrid/primitives/detail/construct/block_builder.hpp>
#include <semigrid/primitives/detail/storage/storage.hpp>
#include <semigrid/primitives/parallel/exchange.hpp>

namespace semigrid::detail {

/// This rank's vertices as CSC, with global rows, which ascend.
struct Adjacency {
    Buffer<Slot> starts = Buffer<Slot>(1, 0);
    Buffer<Slot> rows{};
};

/// Neither may be more than that. Members of the grid only.
Adjacency own_adjacency(const Layout& vertices, const Pattern& pattern);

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

/// Runs a round whose arrays have room for a cursor's overrun.
Parcels<Slot> receive_rows(const Communicator& comm, std::span<const Outgoing> outgoing, std::span<const int> sources);

}  // namespace semigrid::detail
