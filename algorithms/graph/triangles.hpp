#pragma once

#include <semigrid/primitives/containers/graph.hpp>

namespace semigrid {

/// The number of triangles. Collective.
Index count_triangles(const Graph& graph);

/// How many of them each vertex is in. Collective.
DenseVector<Index> triangles_of_each_vertex(const Graph& graph);

}  // namespace semigrid
