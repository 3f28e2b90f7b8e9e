// Breadth-first search: each vertex's distance from vertex 0, in the pattern of A + Aᵀ, or -1.
#include "example.hpp"

using namespace semigrid;

DenseVector<Index> distances(const Graph& graph, Index root) {
    Labels<Index> distance(graph.vertices());
    for (SparseVector<Index> frontier(graph.vertices(), root, 0); !frontier.empty();) {
        set(distance, frontier);
        const auto reached = spmspv<Select2ndMin>(graph, frontier, unset(distance));
        frontier = transform(reached, [](Index parent) { return parent + 1; });
    }
    return distance.dense(-1);
}

int main(int argc, char** argv) {
    return run_example(argc, argv, [](const Graph& graph) { return distances(graph, 0); });
}
