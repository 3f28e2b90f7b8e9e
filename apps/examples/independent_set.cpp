// Prints 1 for the vertices of a maximal independent set, and 0 for the others.
#include "independent_set.hpp"

#include "example.hpp"

using namespace semigrid;

int main(int argc, char** argv) {
    return run_example(argc, argv, [](const Graph& graph) {
        DenseVector<int> is_member(graph.vertices(), 0);
        set(is_member, independent_set(graph), 1);
        return is_member;
    });
}
