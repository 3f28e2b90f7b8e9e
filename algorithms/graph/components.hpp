#pragma once

#include <semigrid/primitives/containers/graph.hpp>

namespace semigrid {

/// For each vertex, the least vertex of its component. Collective.
DenseVector<Index> connected_components(const Graph& graph);

/// Collective.
Index count_components(const Graph& graph);

}  // namespace semigrid
