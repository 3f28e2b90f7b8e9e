// Breadth-first search, one masked product a level. SPMSPV pushes or pulls as in Beamer, Asanović and Patterson,
// "Direction-Optimizing Breadth-First Search" (SC 2012).
#include <semigrid/algorithms/graph/bfs.hpp>

#include <semigrid/primitives/primitives.hpp>

namespace semigrid {

DenseVector<Index> breadth_first_search(const Graph& graph, Index root) {
    Labels<Index> distance(graph.vertices());
    SparseVector<bool> level(graph.vertices(), root, true);
    for (Index depth = 0;; ++depth) {
        set(distance, level, depth);
        auto next = spmspv<Select2ndMin>(graph, level, unset(distance));
        if (level.empty()) return distance.dense(-1);  // asked after the product, when it takes no round
        level = std::move(next);
    }
}

}  // namespace semigrid
