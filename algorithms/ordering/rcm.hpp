// The Reverse Cuthill-McKee ordering.
#pragma once

#include <semigrid/algorithms/ordering/ordering.hpp>
#include <semigrid/primitives/containers/graph.hpp>

namespace semigrid {

/// Takes the components in the order of their least (degree, index) vertex, and from there finds each one's start by
/// George and Liu's search. A level is sorted by (first parent, degree, index). The whole is then reversed.
/// The result is the same for any number of ranks and threads. Collective.
Ordering rcm(const Graph& graph, const Shipping& shipping = {});

/// The same, where the `starts` are the first level, in the order given, and so come last. A repeated one counts once.
/// The components that have none follow by the usual rule. Every rank gives them all. Throws if one is no vertex.
Ordering rcm(const Graph& graph, std::span<const Index> starts, const Shipping& shipping);

}  // namespace semigrid
