// Sending a graph, or parts of it, to fewer ranks. The same primitives run there with less communication, or none.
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

/// Gives rank 0 the whole graph on a grid of its own, and the other ranks an empty one. It is several times as quick
/// as `ship` for that. Throws if one rank's block cannot hold it. Collective.
Graph ship_to_rank_0(const Graph& graph);

/// The same graph on another grid over the same ranks, such as one that leaves most of them idle. Collective.
Graph ship_to_grid(const Graph& graph, const Grid& grid);

}  // namespace semigrid
