// usage: graphblas_bench MATRIX REPEATS
// semigrid beside SuiteSparse:GraphBLAS on one rank. It prints each task's least seconds as JSON, and fails if the two
// disagree. Every run starts from a newly built matrix, so that it pays for whatever its library keeps between calls.
#include <fmt/format.h>

#include <cmath>
#include <iostream>

#include <semigrid/algorithms/graph/bfs.hpp>
#include <semigrid/algorithms/graph/components.hpp>
#include <semigrid/algorithms/graph/shortest_paths.hpp>
#include <semigrid/bench/peers/graphblas_peer.hpp>
#include <semigrid/io/matrices/open_matrix.hpp>
#include <semigrid/primitives/parallel/random.hpp>
#include <semigrid/primitives/primitives.hpp>

namespace {

using namespace semigrid;

constexpr int iterations = 10;
constexpr double damping = 0.85;
constexpr Index most_terms = 1 << 30;  // of a square that is timed

DenseVector<double> products(const Matrix<double>& matrix) {
    DenseVector<double> x(matrix.columns(), 1);
    for (int k = 0; k < iterations; ++k) x = spmspv<PlusTimes>(matrix, x);
    return x;
}

/// As the peer's, of a directed graph and with a test for convergence.
DenseVector<double> pagerank(const Matrix<bool>& links, const DenseVector<Index>& out) {
    const auto pages = static_cast<double>(links.rows().size());
    DenseVector<double> rank(links.rows(), 1 / pages);
    for (int k = 0; k < iterations; ++k) {
        const auto shares =
            view([](double own, Index count) { return damping * own / static_cast<double>(count); }, rank, out);
        const DenseVector<double> followed = spmspv<Select2ndPlus>(links, shares);
        const double rest = (1 - reduce<Plus>(followed)) / pages;
        DenseVector<double> next(view([=](double own) { return own + rest; }, followed));
        if (reduce<Plus>(view([](double a, double b) { return std::abs(a - b); }, next, rank)) < 0) break;
        rank = std::move(next);
    }
    return rank;
}

/// A copy of the matrix that has learnt nothing yet.
template <class T>
Matrix<T> afresh(const Matrix<T>& matrix) {
    return {matrix.rows(), matrix.columns(), storage_of(matrix)};
}

template <class T>
void require_agreement(const char* task, const DenseVector<T>& ours, const std::vector<double>& theirs) {
    for (std::size_t k = 0; k < theirs.size(); ++k) {
        const auto value = static_cast<double>(ours.local()[k]);
        if (value == theirs[k] || std::abs(value - theirs[k]) <= 1e-9 * std::abs(value)) continue;
        throw Error(fmt::format("{}: semigrid has {} at {}, and GraphBLAS {}", task, value, k, theirs[k]));
    }
}

class Comparison {
public:
    explicit Comparison(int repeats) : repeats_(repeats) {}

    template <class Ours, class Theirs>
    void add(const char* task, Ours ours, Theirs theirs, double where_absent) {
        double our_seconds = Min::identity<double>();
        double their_seconds = our_seconds;
        for (int turn = 0; turn < repeats_; ++turn) {
            const double started = wall_seconds();
            const auto our_result = ours();
            const double between = wall_seconds();
            const bench::Vector their_result = theirs();
            their_seconds = std::min(their_seconds, wall_seconds() - between);
            our_seconds = std::min(our_seconds, between - started);
            if (turn == 0) require_agreement(task, our_result, bench::values_of(their_result, where_absent));
        }
        json_ += fmt::format(R"({}"{}": {{"semigrid": {}, "graphblas": {}}})", json_.empty() ? "" : ", ", task,
                             our_seconds, their_seconds);
    }

    void print() const { fmt::print("{{\"tasks\": {{{}}}}}\n", json_); }

private:
    int repeats_;
    std::string json_;
};

/// The graph with a weight from 1 to 16 on each edge, which may be the same in both directions.
Matrix<double> weighted(const Graph& graph, bool symmetric) {
    if (!symmetric)
        return transform(graph, [](bool, Index i, Index j) { return static_cast<double>(mix(i, j) % 16 + 1); });
    MatrixBuilder<double> builder(graph.vertices(), graph.vertices());  // which finds out that it is symmetric
    graph.for_each_local_entry([&](Index i, Index j, bool) {
        builder.add(i, j, static_cast<double>(mix(std::min(i, j), std::max(i, j)) % 16 + 1));
    });
    return builder.finish();
}

void compare(const Graph& graph, int repeats) {
    const Degrees degrees(graph);
    const Index root = reduce<Max>(with_index(degrees)).index;
    Comparison comparison(repeats);
    for (const bool symmetric : {true, false}) {
        const Matrix<double> ours = weighted(graph, symmetric);
        const bench::Matrix by_rows = bench::peer_matrix(ours, bench::Holds::matrix);
        comparison.add(
            symmetric ? "products" : "products, unsymmetric", [&] { return products(afresh(ours)); },
            [&] { return bench::products(by_rows, iterations); }, 0);
        if (symmetric) continue;
        if (reduce<Plus>(view([](Index degree) { return degree * degree; }, degrees)) < most_terms) {
            comparison.add(
                "A times A", [&] { return reduce_rows<Plus>(multiply<PlusTimes>(ours, ours)); },
                [&] { return bench::row_sums_of_square(by_rows); }, 0);
        }
        const bench::Matrix leaving = bench::peer_matrix(ours, bench::Holds::transpose);
        comparison.add(
            "shortest paths", [&] { return shortest_paths(afresh(ours), root); },
            [&] { return bench::shortest_paths(leaving, root); }, Min::identity<double>());
    }
    const bench::Matrix pattern = bench::peer_pattern(graph);
    MatrixBuilder<bool, Or> builder(graph.vertices(), graph.vertices());
    graph.for_each_local_entry([&](Index row, Index column, bool) { builder.add(row, column, true); });
    const Matrix<bool> links = builder.finish();
    const DenseVector<Index> out = column_counts(links);
    const bench::Vector their_out = bench::row_counts(pattern);
    comparison.add(
        "PageRank", [&] { return pagerank(afresh(links), out); },
        [&] { return bench::pagerank(pattern, their_out, damping, iterations); }, 0);
    const auto new_graph = [&] { return Graph(graph.vertices(), storage_of(graph)); };
    comparison.add(
        "breadth-first search", [&] { return breadth_first_search(new_graph(), root); },
        [&] { return bench::distances(pattern, root); }, -1);
    comparison.add(
        "components", [&] { return connected_components(new_graph()); }, [&] { return bench::components(pattern); },
        -1);
    comparison.print();
}

}  // namespace

int main(int argc, char** argv) {
    try {
        if (argc != 3) throw Error("usage: graphblas_bench MATRIX REPEATS");
        const bench::Session graphblas;
        const Grid grid(Communicator::without_mpi());
        compare(Graph(grid, *open_matrix(grid.world(), argv[1])), std::stoi(argv[2]));
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
