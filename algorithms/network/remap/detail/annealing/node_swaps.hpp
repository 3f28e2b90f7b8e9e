#pragma once

#include <semigrid/algorithms/network/remap/detail/model/communication_graph.hpp>
#include <semigrid/algorithms/network/remap/detail/model/search.hpp>

namespace semigrid::detail {

/// Swaps all the items of two equally full sites for as long as any such swap gains. It then looks for a lower such
/// optimum, by a few random swaps and another descent at a time. Item k of `nodes` stands for those on site k, and the
/// result gives its new site. Only on a large job can the search's budget end the first descent.
Solution swap_whole_nodes(const CommunicationGraph& nodes, const Distances& distance, const std::vector<int>& capacity,
                          Search& search);

}  // namespace semigrid::detail
