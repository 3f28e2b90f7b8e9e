#pragma once

#include <semigrid/algorithms/network/remap/detail/communication_graph.hpp>
#include <semigrid/algorithms/network/remap/detail/search.hpp>

namespace semigrid::detail {

/// How hot a search is: the share of its proposals that raise the cost and are taken. Unlike a temperature, that means
/// the same for any traffic and machine. It falls geometrically over the search's budget, and ends with a quench.
struct Cooling {
    double hot;
    double cold;
};

/// Simulated annealing by swaps of two items' sites. A step proposes to move an item to, or next to, one that it is
/// connected to. Gives the last state, which may be worse than the first.
Solution anneal(const CommunicationGraph& graph, const Distances& distance, std::vector<int> site, Cooling cooling,
                Search& search);

/// About what the tables of one such search take.
double annealing_bytes(int items, const Distances& distance);

}  // namespace semigrid::detail
