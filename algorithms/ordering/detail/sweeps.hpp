// Breadth-first sweeps over one component. All are collective. cuthill_mckee and george_liu stand in ../rcm.cpp.
#pragma once

#include <semigrid/algorithms/ordering/detail/traversal.hpp>

namespace semigrid::detail {

/// Labels a component in Cuthill-McKee order, from a first level whose values are its labels, t.first_free and on.
/// Siblings go by (key, index). Key is Degrees or DenseVector<std::uint32_t>. The labels are final after `settle`.
template <Dense Key>
Levels cuthill_mckee(Traversal& t, SparseVector<Index> frontier, const Key& key, ShippingRule* rule = nullptr);

/// The levels of root's component, in no order within a level. Leaves no labels.
Levels survey(Traversal& t, Index root);

/// Each vertex's distance from root, over its component. Leaves no labels.
SparseVector<Index> distances_from(Traversal& t, Index root);

/// The vertex of least (degree, index) in the last level.
Index farthest_vertex(const Traversal& t, const Levels& levels);

/// The same among the vertices at the greatest of these distances.
Index farthest_vertex(const Traversal& t, const SparseVector<Index>& distance);

/// George and Liu's search for a pseudo-peripheral vertex: moves to the farthest vertex while the depth grows.
/// The sweeps are Cuthill-McKee sweeps, so the last one leaves the component labelled from that vertex.
Levels george_liu(Traversal& t, Levels levels);

}  // namespace semigrid::detail
