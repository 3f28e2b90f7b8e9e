#pragma once

#include <semigrid/algorithms/ordering/detail/serial/trial.hpp>

namespace semigrid::detail {

/// A graph whose edges and vertices stand for several. It has no loops.
struct WeightedGraph {
    Lists neighbours;
    std::vector<double> edge_weight;  // beside neighbours.items
    std::vector<double> mass;
};

/// Roughly the eigenvector of the Laplacian's second least eigenvalue, which lays the graph out along its longest
/// direction. It is found on ever coarser graphs, and smoothed on the way back (Barnard and Simon, 1994). The
/// coarsening is random, so trials differ, most of all where the graph has no one longest direction. Components follow
/// each other.
std::vector<double> fiedler_vector(const WeightedGraph& graph, Trial& trial);

}  // namespace semigrid::detail
