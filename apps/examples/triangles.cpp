// How many triangles each vertex is in. (A·A)(i, j) counts the paths of two edges, and an edge (i, j) closes them.
#include <semigrid/primitives/matrix_algebra.hpp>

#include "example.hpp"

using namespace semigrid;

/// (plus, pair): every product is 1, so a sum counts them.
struct PlusPair : Plus {
    static Index multiply(bool /*a*/, bool /*b*/) { return 1; }
};

DenseVector<Index> triangles(const Graph& graph) {
    const Matrix<Index> on_each_edge = elementwise_product(multiply<PlusPair>(graph, graph), graph);
    const SparseVector ones(DenseVector<Index>(graph.vertices(), 1));
    DenseVector<Index> count(graph.vertices(), 0);
    set(count, transform(spmspv<PlusTimes>(on_each_edge, ones), [](Index on_edges) { return on_edges / 2; }));
    return count;
}

int main(int argc, char** argv) {
    return run_example(argc, argv, [](const Grid& grid, EntrySource& a) { return triangles(Graph(grid, a)); });
}
