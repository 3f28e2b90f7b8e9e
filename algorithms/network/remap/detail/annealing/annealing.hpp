#pragma once

#include <semigrid/algorithms/network/remap/detail/model/communication_graph.hpp>
#include <semigrid/algorithms/network/remap/detail/model/search.hpp>

namespace semigrid::detail {

/// How hot a search begins and ends. That falls geometrically over its budget, and a quench follows.
struct Cooling {
    enum class Measure : std::uint8_t {
        uphill_share,  // of the proposals, those that raise the cost and are taken: the same for any traffic and
                       // machine
        temperature,   // as a share of an item's mean total weight
    };

    double hot;
    double cold;
    Measure measure = Measure::uphill_share;
};

/// Simulated annealing by swaps of two items' sites. A step proposes to move an item to, or next to, one that it is
/// connected to. Gives the last state, which may be worse than the first.
Solution anneal(const CommunicationGraph& graph, const Distances& distance, std::vector<int> site, Cooling cooling,
                Search& search);

/// About what the tables of one such search take.
double annealing_bytes(int items, const Distances& distance);

}  // namespace semigrid::detail
