// How many triangles each vertex is in. (A·A)(i, j) counts the paths of two edges, and an edge (i, j) closes them.
#include "example.hpp"

using namespace semigrid;

DenseVector<Index> triangles(const Graph& graph) {
    const auto on_each_edge = multiply<PlusOne>(graph, graph, graph);
    return DenseVector(view([](Index on_edges) { return on_edges / 2; }, reduce_rows<Plus>(on_each_edge)));
}

int main(int argc, char** argv) { return run_example(argc, argv, triangles); }
