// A placement of ranks on nodes with fewer hop-bytes: a quadratic assignment.
#pragma once

#include <array>
#include <cstdint>

#include <semigrid/algorithms/network/remap/search_budget.hpp>
#include <semigrid/primitives/model/network/network.hpp>
#include <semigrid/primitives/parallel/communicator.hpp>

namespace semigrid {

enum class RemapMethod : std::uint8_t {
    /// Bisects the traffic along the machine, anneals whole nodes and then single ranks, and ends with the swaps of
    /// whole nodes that still gain.
    anneal,
    /// Fujiwara et al.'s Algorithm 1. This and the next two move whole nodes.
    memetic,
    /// Every placement of the selected flows' nodes. Throws if there are more than 10^9.
    exact,
    /// Random placements of them.
    random,
};

/// In the order of the enumeration.
inline constexpr std::array remap_method_names{"anneal", "memetic", "exact", "random"};

struct RemapOptions {
    RemapMethod method = RemapMethod::anneal;
    SearchBudget budget{};
    std::vector<Index> selected_flows{};  ///< for `exact` and `random`
    /// Called on every rank with the hop-bytes of the best placement, at the start and after each stage that gains.
    std::function<void(Index)> best_so_far = [](Index) {};
};

/// Ranks swap places, so each node keeps its number of ranks, and a node on which no rank communicates is left alone.
/// By shortest paths, the result never has more hop-bytes than `given`. Throws if a rank that communicates has no node,
/// a size is negative, a selected flow is not there, or the ranks' tables of distances would not fit in memory.
/// Each rank gives its share of the traffic (see primitives/parallel/shares.hpp), and the selected flows are positions
/// in that. For the search, every rank gets the whole graph of who communicates with whom. Collective.
Mapping remap(const Communicator& comm, const Topology& topology, const Traffic& share, const Mapping& given,
              const RemapOptions& options = {});

}  // namespace semigrid
