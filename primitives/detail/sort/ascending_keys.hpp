// SORTPERM of keys that ascend on each rank already. It merges, and sends back only where each stretch of a rank's keys
// begins. In a search over subdomains such stretches are long.
#pragma once

#include <span>

#include <semigrid/primitives/parallel/communicator.hpp>

namespace semigrid::detail {

/// One level's keys: they are distinct, from 0 to range - 1, and end at `end` on this rank.
struct KeyedLevel {
    std::size_t end;
    Index range;
};

/// Replaces each key by `first` plus the number of keys before it, level by level, and gives their number. There are
/// fewer than 2^31. Collective.
Index place_ascending_keys(const Communicator& comm, std::span<Index> keys, std::span<const KeyedLevel> levels,
                           Index first);

}  // namespace semigrid::detail
