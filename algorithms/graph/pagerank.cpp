// PageRank by power iteration: Page, Brin, Motwani and Winograd, "The PageRank Citation Ranking" (1999).
#include <semigrid/algorithms/graph/pagerank.hpp>

#include <semigrid/primitives/primitives.hpp>

namespace semigrid {

DenseVector<double> pagerank(const Graph& graph, Index steps, double damping) {
    const auto vertices = static_cast<double>(graph.vertices().size());
    const Degrees degree(graph);
    // A rank is what follows the edges, and a share of all the rest.
    DenseVector<double> followed(graph.vertices(), 0);
    double rest = 1;
    const auto rank = view([&](double own) { return own + rest / vertices; }, followed);
    for (Index step = 0; step < steps; ++step) {
        const auto share = view([=](double own, auto edges) { return damping * own / edges; }, rank, degree);
        followed = spmspv<Select2ndPlus>(graph, share);
        rest = 1 - reduce<Plus>(followed);
    }
    return DenseVector(rank);
}

}  // namespace semigrid
