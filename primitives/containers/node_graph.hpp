// The graph of a matrix whose rows come in blocks, as a mesh's nodes do with several unknowns each. Node i stands for
// the rows from i × block_size on. Two nodes are joined if any of their rows are. It keeps no reference to its input.
// All of it is collective, and throws unless the block size is positive and divides the number of rows.
#pragma once

#include <semigrid/primitives/containers/csr_graph.hpp>

namespace semigrid {

/// On the same grid.
Graph graph_of_nodes(const Graph& graph, Index block_size);

/// A node's rows may lie on several ranks. Also throws as graph_from_csr does.
Graph graph_of_nodes(const Communicator& comm, const CsrRows<std::int32_t>& rows, Index block_size);
Graph graph_of_nodes(const Communicator& comm, const CsrRows<std::int64_t>& rows, Index block_size);

/// Not collective.
void require_whole_nodes(Index rows, Index block_size);

}  // namespace semigrid
