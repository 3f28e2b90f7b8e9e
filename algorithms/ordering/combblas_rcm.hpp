// The ordering as Azad et al. implemented it, to set beside ours.
#pragma once

#include <semigrid/algorithms/ordering/ordering.hpp>
#include <semigrid/primitives/containers/graph.hpp>

namespace semigrid {

/// The permutation of `rcm`, computed with CombBLAS's own vectors, SpMV, Select and Set. The counters have the time
/// inside CombBLAS as computation, and not its messages. Throws unless the grid is square. Collective.
Ordering rcm_on_combblas(const Graph& graph);

}  // namespace semigrid
