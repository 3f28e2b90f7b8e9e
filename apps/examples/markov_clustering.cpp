// Markov clustering: van Dongen, "Graph Clustering by Flow Simulation" (2000). Squaring spreads the flow, and inflation
// favours its strong currents. It prints the least vertex of each vertex's cluster.
#include <semigrid/algorithms/graph/components.hpp>

#include "example.hpp"

using namespace semigrid;

Matrix<double> stochastic(const Matrix<double>& flow) {
    return transform(flow, std::divides{}, by_column(reduce_columns<Plus>(flow)));
}

DenseVector<Index> markov_clusters(const Graph& graph, double inflation = 2, double least = 1e-4, Index most = 100) {
    const auto loops = diagonal_matrix(DenseVector<double>(graph.vertices(), 1));
    Matrix<double> flow = stochastic(elementwise_sum(transform(graph, [](bool) { return 1.0; }), loops));
    for (double chaos = 1; chaos > 1e-6;) {
        flow = multiply<PlusTimes>(flow, flow, prune([=](double share) { return share >= least; }, most));
        flow = stochastic(transform(flow, [=](double share) { return std::pow(share, inflation); }));
        // The flow is steady when each column's entries are equal, and so their squares add up to the greatest.
        const auto squares = reduce_columns<Plus>(elementwise_product(flow, flow));
        chaos = reduce<Max>(view(std::minus{}, reduce_columns<Max>(flow), squares));
    }
    return connected_components(Graph(select_if(flow, [=](double share) { return share >= least; })));
}

int main(int argc, char** argv) {
    return run_example(argc, argv, [](const Graph& graph) { return markov_clusters(graph); });
}
