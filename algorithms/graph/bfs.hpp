#pragma once

#include <semigrid/primitives/containers/graph.hpp>

namespace semigrid {

/// Each vertex's number of edges from the root, or -1 where there is no path. Collective.
DenseVector<Index> breadth_first_search(const Graph& graph, Index root);

}  // namespace semigrid
