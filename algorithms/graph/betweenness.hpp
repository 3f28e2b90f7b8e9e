#pragma once

#include <semigrid/primitives/containers/graph.hpp>

namespace semigrid {

/// Each vertex's dependency on the source: the sum, over all targets, of the share of the shortest paths from the
/// source that pass through it. It is 0 at the source. Its sum over all sources is twice the betweenness. Collective.
DenseVector<double> dependencies(const Graph& graph, Index source);

}  // namespace semigrid
