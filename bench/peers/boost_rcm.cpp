// A peer: Boost.Graph's Cuthill-McKee, with its own search for a start in each component.
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/cuthill_mckee_ordering.hpp>

#include <semigrid/bench/peers/plain_graph.hpp>

namespace {

using BoostGraph = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS>;

BoostGraph convert(const bench::PlainGraph& plain) {
    BoostGraph graph(plain.size());
    for (int vertex = 0; vertex < plain.size(); ++vertex) {
        for (const int neighbour : plain.neighbours(vertex)) {
            if (vertex < neighbour) add_edge(vertex, neighbour, graph);
        }
    }
    return graph;
}

std::vector<std::size_t> order(const BoostGraph& graph) {
    std::vector<std::size_t> permutation(num_vertices(graph));
    boost::cuthill_mckee_ordering(graph, permutation.rbegin());
    return permutation;
}

}  // namespace

// NOLINTNEXTLINE(bugprone-exception-escape)
int main(int argc, char** argv) { return bench::run_ordering_program(argc, argv, convert, order); }
