// The remapping searches of section 5.2 of Fujiwara et al. All move whole nodes: item k starts at site k, and the
// result gives each item's site.
#pragma once

#include <semigrid/algorithms/network/remap/detail/model/communication_graph.hpp>
#include <semigrid/algorithms/network/remap/detail/model/search.hpp>

namespace semigrid::detail {

/// Algorithm 1: partition the traffic and the adjacency into equal parts; a memetic search assigns the parts to each
/// other, and then the items within each.
Solution partitioned_memetic_search(const CommunicationGraph& graph, const Distances& distance, Search& search);

/// Tries every placement of the `selected` items; each swaps with the item that it displaces. The searches share the
/// work. Ends early if the budget does.
Solution exact_search(const CommunicationGraph& graph, const Distances& distance, const std::vector<int>& selected,
                      Search& search);

/// Tries random ones of the same placements.
Solution randomized_search(const CommunicationGraph& graph, const Distances& distance, const std::vector<int>& selected,
                           Search& search);

}  // namespace semigrid::detail
