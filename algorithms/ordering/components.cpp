#include <semigrid/algorithms/ordering/components.hpp>

#include <functional>

#include <semigrid/primitives/indexing.hpp>
#include <semigrid/primitives/set.hpp>
#include <semigrid/primitives/spmspv.hpp>

namespace semigrid {

DenseVector<Index> connected_components(const Graph& graph) {
    DenseVector<Index> parent(Indices(graph.vertices()));
    graph.grid().run([&] {
        DenseVector<Index> grandparent = parent;
        DenseVector<Index> least = parent;  // the least grandparent of a vertex and its neighbours
        for (SparseVector<Index> changed(grandparent); !changed.empty();) {
            set<Min>(least, changed);
            set<Min>(least, spmspv<Select2ndMin>(graph, changed));
            const auto hooks = select_if(
                parent, [](Index, Index low, Index grand) { return low < grand; }, least, grandparent);
            scatter<Min>(parent, hooks, least);
            set<Min>(parent, select_if(least, std::less{}, parent));
            changed = select_if(gather(parent, SparseVector(parent)), std::less{}, grandparent);
            set(grandparent, changed);
        }
    });
    return parent;
}

Index count_components(const Graph& graph) {
    return select_if(connected_components(graph), std::equal_to{}, Indices(graph.vertices())).size();
}

}  // namespace semigrid
