// Reverse Cuthill-McKee on the six primitives: Algorithms 3 and 4 of Azad, Jacquelin, Buluç and Ng, "The Reverse
// Cuthill-McKee Algorithm in Distributed-Memory" (IPDPS 2017). This is the code that runs, on one core or on a grid.
#include <semigrid/algorithms/ordering/rcm.hpp>

#include <semigrid/algorithms/ordering/detail/by_component.hpp>
#include <semigrid/algorithms/ordering/detail/sweeps.hpp>
#include <semigrid/primitives/set.hpp>
#include <semigrid/primitives/sweep.hpp>

namespace semigrid {
namespace detail {

/// Labels a component level by level, from a first level whose values are its labels.
template <Dense Key>
Levels cuthill_mckee(Traversal& t, SparseVector<Index> frontier, const Key& key, ShippingRule* rule) {
    Sweep sweep(t.graph, t.label, rule);
    while (sweep.goes_on()) {
        set(t.label, frontier);
        auto children = spmspv<Select2ndMin>(t.graph, frontier, sweep);  // each unlabelled one takes its first parent
        frontier = sortperm(std::move(children), key);                   // by (parent, key, index)
    }
    return sweep.levels();
}

/// Starts again from the farthest vertex while the depth grows. The last sweep's labels are the component's order.
Levels george_liu(Traversal& t, Levels levels) {
    const auto before = t.label.checkpoint();
    while (true) {
        Levels next = cuthill_mckee(t, t.first_level(farthest_vertex(t, levels)), t.degree);
        if (next.depth <= levels.depth) {
            settle(t.label, next);
            return next;
        }
        t.label.rollback(before);
        levels = std::move(next);
    }
}

template Levels cuthill_mckee(Traversal&, SparseVector<Index>, const Degrees&, ShippingRule*);
template Levels cuthill_mckee(Traversal&, SparseVector<Index>, const DenseVector<std::uint32_t>&, ShippingRule*);

}  // namespace detail

Ordering rcm(const Graph& graph, const Shipping& shipping) { return rcm(graph, {}, shipping); }

Ordering rcm(const Graph& graph, std::span<const Index> starts, const Shipping& shipping) {
    const detail::ComponentMethod method = [](detail::Traversal& t) {
        return [&t](Levels survey) { detail::george_liu(t, std::move(survey)); };
    };
    return detail::order_by_component(graph, method, shipping, starts);  // which also reverses the labels
}

}  // namespace semigrid
