#pragma once

#include <semigrid/algorithms/network/remap/detail/model/communication_graph.hpp>
#include <semigrid/algorithms/network/remap/detail/model/search.hpp>

namespace semigrid::detail {

/// Pellegrini's dual recursive bipartitioning: halves the machine and the traffic together, down to single sites, and
/// lets the ranks at a cut lean towards their partners in other domains. It tries again until the search's budget is
/// spent, with boxes of ranks from `nested_pair_codes` or with single ones, and gives the best. A site gets exactly
/// `capacity` items.
Solution place_by_bisection(const CommunicationGraph& graph, const CommunicationGraph& skeleton,
                            const Distances& distance, const std::vector<int>& capacity, Search& search);

}  // namespace semigrid::detail
