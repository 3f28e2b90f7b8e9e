// Connected components: each vertex takes the least index that it hears of, until none changes.
// The library's connected_components also jumps along pointers, and so needs far fewer rounds on a long graph.
#include "example.hpp"

using namespace semigrid;

DenseVector<Index> components(const Graph& graph) {
    DenseVector<Index> least(Indices(graph.vertices()));
    for (SparseVector<Index> changed(least); !changed.empty();) {
        changed = select_if(spmspv<Select2ndMin>(graph, changed), std::less{}, least);
        set(least, changed);
    }
    return least;
}

int main(int argc, char** argv) { return run_example(argc, argv, components); }
