// Runs a method that orders one component over all of a graph's.
#pragma once

#include <functional>

#include <semigrid/algorithms/ordering/detail/traversal.hpp>
#include <semigrid/algorithms/ordering/ordering.hpp>

namespace semigrid::detail {

/// Gives the surveyed component the labels from t.first_free on. It must do the same on any grid.
using LabelComponent = std::function<void(Levels survey)>;

/// Sets the method up for one traversal. There is another for each shipment.
using ComponentMethod = std::function<LabelComponent(Traversal& t)>;

/// Labels what the `starts` reach, in Cuthill-McKee order from them. Of the rest it labels the isolated vertices, and
/// then the components in the order of their least (degree, index) vertex, from which each is surveyed. The ordering is
/// the reverse of the labels. Collective.
Ordering order_by_component(const Graph& graph, const ComponentMethod& method, const Shipping& shipping,
                            std::span<const Index> starts = {});

}  // namespace semigrid::detail
