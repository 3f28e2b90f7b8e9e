// Sending parts of a graph whole to single ranks, where the same primitives then run without communication.
#pragma once

#include <semigrid/primitives/containers/graph.hpp>
#include <semigrid/primitives/containers/sparse_vector.hpp>

namespace semigrid {

/// What one rank received.
struct Shipment {
    Graph graph;              ///< on a grid of this rank alone
    Buffer<Index> originals;  ///< the index that each of its vertices had; they ascend, so ties break as before
};

/// Gives each rank the subgraph induced by the vertices whose `destination` it is, a member's rank. Collective.
Shipment ship(const Graph& graph, const SparseVector<int>& destination);

}  // namespace semigrid
