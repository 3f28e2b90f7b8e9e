// An ordering as a solver wants it: of whole nodes, from given starts, or of each rank's own rows.
#pragma once

#include <optional>
#include <vector>

#include <semigrid/algorithms/ordering/best.hpp>
#include <semigrid/algorithms/ordering/envelope.hpp>
#include <semigrid/primitives/containers/csr_graph.hpp>

namespace semigrid {

/// Every rank gives the same.
struct OrderOptions {
    /// With an objective it is `best_ordering`, and without one `rcm`.
    std::optional<Objective> objective{};
    double effort = 1;
    /// This many consecutive rows make a node. The nodes are ordered, and each one's rows follow in ascending order.
    Index block_size = 1;
    /// Rows whose nodes are the first level of `rcm`, in this order.
    std::vector<Index> starts{};
    /// Each rank orders its own rows among themselves, by their edges to each other. The permutation then lies as the
    /// rows do, and `components` counts those of each rank.
    bool local = false;
    Shipping shipping{};
    SearchObserver observe{};
};

/// Of the matrix's own rows, whatever the block size.
struct BeforeAndAfter {
    Envelope before;
    Envelope after;
};

/// Of a matrix that is distributed by rows, as for graph_from_csr. Throws if the options do not go together, a start is
/// no row, or the block size does not divide the rows: for a local ordering, those of each rank. Every rank or none
/// gives `measures`. Collective.
Ordering order(const Communicator& comm, const CsrRows<std::int32_t>& rows, const OrderOptions& options = {},
               BeforeAndAfter* measures = nullptr);
Ordering order(const Communicator& comm, const CsrRows<std::int64_t>& rows, const OrderOptions& options = {},
               BeforeAndAfter* measures = nullptr);

/// The same from the graph of the nodes, which is the matrix's own if the block size is 1. A local ordering needs runs
/// of vertices on a grid of one row.
Ordering order_nodes(const Graph& nodes, const OrderOptions& options);

}  // namespace semigrid
