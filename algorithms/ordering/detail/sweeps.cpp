#include <semigrid/algorithms/ordering/detail/sweeps.hpp>

#include <semigrid/primitives/reduce.hpp>
#include <semigrid/primitives/set.hpp>
#include <semigrid/primitives/spmspv.hpp>
#include <semigrid/primitives/transform.hpp>

namespace semigrid::detail {

Levels survey(Traversal& t, Index root) {
    const auto before = t.label.checkpoint();
    Sweep sweep(t.graph, t.label, &t.shipping_rule);
    for (SparseVector<bool> level(t.graph.vertices(), root, true); sweep.goes_on();) {
        set(t.label, level, 0);
        level = spmspv<Select2ndMin>(t.graph, level, sweep);
    }
    Levels levels = sweep.levels();
    t.label.rollback(before);
    return levels;
}

SparseVector<Index> distances_from(Traversal& t, Index root) {
    const auto before = t.label.checkpoint();
    for (SparseVector<Index> level(t.graph.vertices(), root, 0); !level.empty();) {
        set(t.label, level);
        level =
            transform(spmspv<Select2ndMin>(t.graph, level, unset(t.label)), [](Index parent) { return parent + 1; });
    }
    return t.take_labels_since(before);
}

Index farthest_vertex(const Traversal& t, const Levels& levels) {
    return reduce<Min>(levels.last, with_index(t.degree)).index;
}

Index farthest_vertex(const Traversal& t, const SparseVector<Index>& distance) {
    const Index greatest = reduce<Max>(distance);
    return reduce<Min>(select_if(distance, [&](Index d) { return d == greatest; }), with_index(t.degree)).index;
}

}  // namespace semigrid::detail
