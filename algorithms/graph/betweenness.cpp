// Betweenness from one source: Brandes, "A Faster Algorithm for Betweenness Centrality" (2001). A search counts the
// shortest paths to each vertex, and the dependencies then flow back level by level.
#include <semigrid/algorithms/graph/betweenness.hpp>

#include <semigrid/primitives/primitives.hpp>
#include <semigrid/semirings/wide_float.hpp>

namespace semigrid {

DenseVector<double> dependencies(const Graph& graph, Index source) {
    // The counts grow exponentially with the distance, and on a large mesh they pass the range of a double.
    std::vector paths{SparseVector(graph.vertices(), source, WideFloat(1))};  // by level
    Labels<bool> reached(graph.vertices());
    while (!paths.back().empty()) {
        set(reached, paths.back(), true);
        paths.push_back(spmspv<Select2ndPlus>(graph, paths.back(), unset(reached)));
    }

    DenseVector<double> dependency(graph.vertices(), 0);
    const auto for_each_path = [](WideFloat count, double own) { return WideFloat(1 + own) / count; };
    for (auto level = paths.rbegin() + 1; level + 2 < paths.rend(); ++level) {
        const SparseVector<WideFloat>& before = level[1];
        const auto owed = spmspv<Select2ndPlus>(graph, transform(*level, for_each_path, dependency), before);
        set(dependency, transform(elementwise_product(owed, before), [](WideFloat sum) { return sum.value(); }));
    }
    return dependency;
}

}  // namespace semigrid
