// Sloan's profile ordering (1986) as bulk steps. Sloan numbers one vertex at a time from a priority queue; here a step
// sorts the candidates and numbers a fixed share of them, which any grid does alike. serial/front.hpp has the
// exact steps, for small components and for stretches of large ones.
#pragma once

#include <semigrid/algorithms/ordering/detail/traversal.hpp>

namespace semigrid::detail {

class Sloan {
public:
    /// A vertex's cost is `growth` for each vertex that numbering it would bring into the front, less `distance` for
    /// each step that it lies from the end.
    struct Weights {
        Index distance;
        Index growth;
    };

    Sloan(Traversal& t, const Shipping& shipping)
        : t_(t),
          shipping_(shipping),
          cost_(t.graph.vertices()),
          place_(t.graph.vertices()),
          entered_(t.graph.vertices()) {}

    /// Labels for the component of `to_end`, each vertex's distance from one end, starting at the other. Where the
    /// steps prove narrow, as on a tree, one rank takes them. Collective.
    SparseVector<Index> order(const SparseVector<Index>& to_end, Weights weights);

private:
    bool take_steps(const SparseVector<Index>& to_end, Weights weights);
    SparseVector<Index> order_on_rank_0(const SparseVector<Index>& to_end, Weights weights);

    Traversal& t_;
    Shipping shipping_;
    DenseVector<Index> cost_;
    DenseVector<Index> place_;
    Labels<Index> entered_;
};

}  // namespace semigrid::detail
