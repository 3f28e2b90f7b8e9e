#include <semigrid/algorithms/ordering/detail/sweeps.hpp>

namespace semigrid::detail {

Levels survey(Traversal& t, Index root) {
    const auto before = t.label.checkpoint();
    Levels levels{root, 0, 0, SparseVector<Index>(t.graph.vertices(), root, 0)};
    for (;; ++levels.depth) {
        set(t.label, levels.last);
        levels.size += levels.last.size();
        levels.finished = t.patience.lasts_through(levels.last.size());
        auto next = spmspv<Select2ndMin>(t.graph, levels.last, unset(t.label));
        if (next.empty() || !levels.finished) break;
        levels.last = std::move(next);
    }
    t.label.rollback(before);
    return levels;
}

Index farthest_vertex(const Traversal& t, const Levels& levels) {
    return reduce<Min>(levels.last, with_index(t.degree)).index;
}

Levels george_liu(Traversal& t, Levels levels) {
    const auto before = t.label.checkpoint();
    while (true) {
        Levels next = cuthill_mckee(t, farthest_vertex(t, levels), t.degree);
        if (next.depth <= levels.depth) return next;
        t.label.rollback(before);
        levels = std::move(next);
    }
}

}  // namespace semigrid::detail
