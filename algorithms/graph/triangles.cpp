// Triangle counting by a masked product: Azad, Buluç and Gilbert, "Parallel Triangle Counting and Enumeration Using
// Matrix Algebra" (IPDPSW 2015). Each edge points to its end of higher degree, so no column is longer than the root of
// twice the edges.
#include <semigrid/algorithms/graph/triangles.hpp>

#include <semigrid/primitives/primitives.hpp>

namespace semigrid {

Index count_triangles(const Graph& graph) {
    const Degrees degree(graph);
    const auto points_up = [](bool, Index i, Index j, std::uint32_t of_i, std::uint32_t of_j) {
        return of_i + (i > j ? 1 : 0) > of_j;
    };
    const Matrix<bool> up = select_if(graph, points_up, by_row(degree), by_column(degree));
    return reduce<Plus>(multiply<PlusOne>(transposed(up), up, up));  // each edge's common neighbours above it
}

DenseVector<Index> triangles_of_each_vertex(const Graph& graph) {
    const auto on_its_edges = reduce_columns<Plus>(multiply<PlusOne>(transposed(graph), graph, graph));
    return DenseVector(view([](Index each_twice) { return each_twice / 2; }, on_its_edges));
}

}  // namespace semigrid
