// A user's code, as the tutorial has taught it. Its names are outside the namespace, as a user's are.
#include <semigrid/primitives/matrix_algebra.hpp>
#include <semigrid/test/support/helpers.hpp>

namespace user {

using namespace semigrid;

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

TEST_CASE("triangles are counted with an unmasked product and a semiring of the user's") {
    const Graph graph(test::world_grid(), 5, test::share_of<Edge>({{0, 1}, {1, 2}, {2, 0}, {1, 3}, {2, 3}, {3, 4}}));
    CHECK(test::whole(triangles(graph)) == std::vector<Index>{1, 2, 2, 1, 0});
}

}  // namespace user
