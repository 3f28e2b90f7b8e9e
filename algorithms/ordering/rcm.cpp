// Reverse Cuthill-McKee on the six primitives: Algorithms 3 and 4 of Azad, Jacquelin, Buluç and Ng, "The Reverse
// Cuthill-McKee Algorithm in Distributed-Memory" (IPDPS 2017). This is the code that runs, on one core or on a grid.
#include <semigrid/algorithms/ordering/rcm.hpp>

#include <semigrid/algorithms/ordering/detail/by_component.hpp>
#include <semigrid/algorithms/ordering/detail/sweeps.hpp>
#include <semigrid/primitives/set.hpp>
#include <semigrid/primitives/sortperm.hpp>
#include <semigrid/primitives/spmspv.hpp>

namespace semigrid {
namespace detail {

/// Labels a component level by level, from a first level whose values are its labels.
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

/// Starts again from the farthest vertex while the depth grows. The last sweep's labels are the component's order.
Levels george_liu(Traversal& t, Levels levels) {
    const auto before = t.label.checkpoint();
    while (true) {
        Levels next = cuthill_mckee(t, t.first_level(farthest_vertex(t, levels)), t.degree);
        if (next.depth <= levels.depth) return next;
        t.label.rollback(before);
        levels = std::move(next);
    }
}

template Levels cuthill_mckee(Traversal&, SparseVector<Index>, const Degrees&);
template Levels cuthill_mckee(Traversal&, SparseVector<Index>, const DenseVector<std::uint32_t>&);

}  // namespace detail

Ordering rcm(const Graph& graph, const Shipping& shipping) {
    return detail::order_by_component(graph, detail::george_liu, shipping);  // which also reverses the labels
}

}  // namespace semigrid
