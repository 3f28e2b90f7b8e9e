#pragma once

#include <semigrid/primitives/containers/graph.hpp>

namespace semigrid {

/// Each vertex's PageRank after this many steps from equal ranks. An isolated vertex gives its rank to all, so the
/// ranks add up to 1. Collective.
DenseVector<double> pagerank(const Graph& graph, Index steps, double damping = 0.85);

}  // namespace semigrid
