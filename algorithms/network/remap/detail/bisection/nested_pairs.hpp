// A coarsening that keeps a regular graph regular: it pairs the items, then the pairs, and so on, and lays each pair
// parallel to its neighbours. A stencil's ranks so fall into boxes, however they are numbered.
#pragma once

#include <semigrid/algorithms/network/remap/detail/model/communication_graph.hpp>
#include <semigrid/algorithms/network/remap/detail/model/search.hpp>

namespace semigrid::detail {

/// The graph without its light edges, its hubs, and each edge that is the weakest of a triangle. Of a stencil with
/// diagonals, that leaves the axes.
CommunicationGraph skeleton_of(const CommunicationGraph& graph);

/// A code for each item. Those whose codes agree but for the last k bits are a group of the k-th level. If 2^k divides
/// the number of items, each such group has 2^k.
std::vector<int> nested_pair_codes(const CommunicationGraph& skeleton, Search& search);

}  // namespace semigrid::detail
