// Core numbers by peeling: Matula and Beck, "Smallest-Last Ordering and Clustering and Graph Coloring Algorithms"
// (JACM 1983). All the vertices of the least degree go at once.
#include <semigrid/algorithms/graph/kcore.hpp>

#include <semigrid/primitives/primitives.hpp>

namespace semigrid {

DenseVector<Index> core_numbers(const Graph& graph) {
    DenseVector<int> degree{Degrees(graph)};  // among the vertices that are left
    Labels<Index> core(graph.vertices());
    for (SparseVector<bool> left(unset(core)); !left.empty(); left = select(left, unset(core))) {
        const int k = reduce<Min>(left, degree);
        const auto is_low = [k](int neighbours) { return neighbours <= k; };
        for (auto peeled = sample(select(left, degree, is_low), degree); !peeled.empty();) {
            set(core, peeled, k);
            auto lost = transform(spmspv<PlusOne>(graph, peeled, unset(core)), std::negate{});
            set<Plus>(degree, lost);
            peeled = select(lost, degree, is_low);
        }
    }
    return core.dense(0);
}

}  // namespace semigrid
