// The k-truss: the largest subgraph in which each edge is in k - 2 triangles. Davis, "Graph Algorithms via
// SuiteSparse:GraphBLAS: Triangle Counting and K-Truss" (HPEC 2018). It prints each vertex's degree in the 4-truss.
#include "example.hpp"

using namespace semigrid;

/// Each edge of the truss, with its number of triangles. k is 3 or more.
Matrix<int> k_truss(const Graph& graph, int k) {
    const auto is_supported = [k](int triangles) { return triangles >= k - 2; };
    Matrix<int> truss = transform(graph, [](bool) { return 1; });
    for (Index edges = -1; edges != truss.entries();) {
        edges = truss.entries();
        truss = multiply<PlusOne>(truss, truss, truss, prune(is_supported));
    }
    return truss;
}

int main(int argc, char** argv) {
    return run_example(argc, argv, [](const Graph& graph) { return column_counts(k_truss(graph, 4)); });
}
