#pragma once

#include <semigrid/primitives/containers/graph.hpp>

namespace semigrid::detail {

/// A graph's blocks become one, on rank 0. The other ranks get an empty graph. Collective.
Graph whole_on_rank_0(const Graph& graph);

}  // namespace semigrid::detail
