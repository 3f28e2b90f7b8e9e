// Takes stretches of a component's order to single ranks, for the steps that are serial by nature. Within a stretch the
// vertices may change places freely, whatever the other stretches do, so ranks and threads work side by side. The
// stretches depend only on the component, and so the result is the same on any grid. All is collective.
#pragma once

#include <functional>

#include <semigrid/algorithms/ordering/detail/refinement.hpp>
#include <semigrid/algorithms/ordering/detail/serial/lists.hpp>
#include <semigrid/primitives/neighbour_values.hpp>

namespace semigrid::detail {

class Stretches {
public:
    explicit Stretches(const Graph& graph) : graph_(graph), neighbours_(graph), new_label_(graph.vertices()) {}

    /// Is given the rows that each vertex of a stretch could bring into the front, and their number. The vertices are
    /// numbered in the matrix's direction, from 0, and a row of the stretch has its vertex's number. Several threads
    /// may call it at once.
    using Reorder = std::function<Order(Lists rows_of, Slot row_count)>;

    /// The labels, from `first` on, once each stretch is reordered. The component has fewer than 2^31 vertices. The
    /// first stretch is `shift` shorter than the others.
    SparseVector<Index> reordered(const Candidate& candidate, Index first, Slot length, Slot shift,
                                  const Reorder& reorder);

    /// In the matrix's direction.
    struct Place {
        Slot position;
        Slot entering;  // the position at which the vertex's row enters the front
    };

private:
    const Graph& graph_;
    NeighbourValues<Place> neighbours_;
    DenseVector<Index> new_label_;  // by old position
};

}  // namespace semigrid::detail
