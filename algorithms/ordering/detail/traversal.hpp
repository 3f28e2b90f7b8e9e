#pragma once

#include <semigrid/primitives/containers/graph.hpp>
#include <semigrid/primitives/containers/labels.hpp>
#include <semigrid/primitives/shipping_rule.hpp>
#include <semigrid/primitives/sweep.hpp>

namespace semigrid::detail {

/// A graph whose vertices are being labelled 0, 1, 2, ..., a component at a time.
struct Traversal {
    explicit Traversal(const Graph& graph) : graph(graph), degree(graph), label(graph.vertices()) {}

    SparseVector<Index> first_level(Index root) const { return {graph.vertices(), root, first_free}; }

    SparseVector<Index> take_labels_since(Labels<Index>::Checkpoint checkpoint) {
        SparseVector<Index> taken = label.since(checkpoint);
        label.rollback(checkpoint);
        return taken;
    }

    const Graph& graph;
    const Degrees degree;
    Labels<Index> label;
    Index first_free = 0;
    ShippingRule shipping_rule;
};

}  // namespace semigrid::detail
