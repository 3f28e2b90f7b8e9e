// Which rank renders which block.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <semigrid/primitives/parallel/communicator.hpp>

namespace semigrid::insitu {

enum class Strategy : std::uint8_t {
    none,
    shuffle,      ///< each rank gets an equal number of blocks, at random
    round_robin,  ///< blocks are dealt out by falling score
    balanced,     ///< see `balance`
};

struct Load {
    double cost;
    double bytes;
};

/// A rank for each of this rank's blocks. Ranks above the mean cost give away their surplus, those blocks first that
/// carry most cost a byte, and ranks below it are filled up. No rank ends more than about one block above the mean,
/// and nothing moves while none is 5% above it. Collective.
std::vector<int> balance(const Communicator& comm, std::span<const Load> blocks);

}  // namespace semigrid::insitu
