#pragma once

#include <semigrid/primitives/containers/graph.hpp>

namespace semigrid {

/// Each vertex's core number: the greatest k for which it is in a subgraph whose degrees are all k or more. Collective.
DenseVector<Index> core_numbers(const Graph& graph);

}  // namespace semigrid
