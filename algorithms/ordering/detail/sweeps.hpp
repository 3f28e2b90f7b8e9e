// Breadth-first sweeps over one component: Algorithms 3 and 4 of Azad, Jacquelin, Buluç and Ng, "The Reverse
// Cuthill-McKee Algorithm in Distributed-Memory" (IPDPS 2017). All are collective.
#pragma once

#include <semigrid/algorithms/ordering/detail/traversal.hpp>
#include <semigrid/primitives/reduce.hpp>
#include <semigrid/primitives/set.hpp>
#include <semigrid/primitives/sortperm.hpp>
#include <semigrid/primitives/spmspv.hpp>

namespace semigrid::detail {

/// Labels a component in Cuthill-McKee order, from a first level whose values are its labels, t.first_free and on.
/// Siblings go by (key, index).
template <Dense Key>
Levels cuthill_mckee(Traversal& t, SparseVector<Index> frontier, const Key& key) {
    Index first_free = t.first_free;
    for (Index depth = 0;; ++depth) {
        set(t.label, frontier);
        first_free += frontier.size();
        auto children = spmspv<Select2ndMin>(t.graph, frontier, unset(t.label));  // each takes its first parent
        auto next = sortperm(children, key, first_free);                          // by (parent, key, index)
        if (next.empty()) return {depth, first_free - t.first_free, std::move(frontier)};
        frontier = std::move(next);
    }
}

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
