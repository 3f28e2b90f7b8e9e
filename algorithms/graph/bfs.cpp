// Breadth-first search, one masked product a level. SPMSPV pushes or pulls as in Beamer, Asanović and Patterson,
// "Direction-Optimizing Breadth-First Search" (SC 2012).
#include <semigrid/algorithms/graph/bfs.hpp>

#include <semigrid/primitives/primitives.hpp>

namespace semigrid {

DenseVector<Index> breadth_first_search(const Graph& graph, Index root) {
    Labels<Index> distance(graph.vertices());
    SparseVector<bool> level(graph.vertices(), root, true);
    Sweep sweep(graph, distance);
    for (Index depth = 0; sweep.goes_on(); ++depth) {
        set(distance, level, depth);
        level = spmspv<Select2ndMin>(graph, level, sweep);
    }
    return distance.dense(-1);
}

}  // namespace semigrid
