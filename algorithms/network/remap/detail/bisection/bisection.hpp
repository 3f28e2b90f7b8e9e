// Multilevel graph bisection, with Fiduccia and Mattheyses's refinement. Unlike a general partitioner's, its halves
// have exactly the sizes asked for, since a node's ranks are not a matter of tolerance, and items may lean to a side.
#pragma once

#include <semigrid/algorithms/network/remap/detail/model/communication_graph.hpp>
#include <semigrid/algorithms/network/remap/detail/model/search.hpp>

namespace semigrid::detail {

struct BisectionProblem {
    CommunicationGraph graph;
    std::vector<double> lean;  // what an item costs more on side 1 than on side 0, in weights of cut edges
    std::vector<int> code;     // of nested pairs, ascending
    int size_of_side_0;
};

enum class Coarsening : std::uint8_t { by_code, by_heavy_edges };

struct Bisection {
    double cost;
    std::vector<std::uint8_t> side;
};

Bisection bisect(const BisectionProblem& problem, Coarsening coarsening, Search& search);

}  // namespace semigrid::detail
