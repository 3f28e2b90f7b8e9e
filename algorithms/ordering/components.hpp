// Connected components by FastSV (Zhang, Azad and Hu, SIAM PP 2020). Trees hook onto lower ones and halve their
// height each round, so all components advance together, and even a path takes about log n rounds.
#pragma once

#include <semigrid/primitives/containers/graph.hpp>

namespace semigrid {

/// For each vertex, the least index in its component. Collective.
DenseVector<Index> connected_components(const Graph& graph);

/// Counts each isolated vertex. Collective.
Index count_components(const Graph& graph);

}  // namespace semigrid
