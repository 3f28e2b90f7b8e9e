// PageRank, where a stored A(i, j) is a link from i to j. A page with no links gives its rank to all.
#include "example.hpp"

using namespace semigrid;

/// Column j of `links` has the links that leave j.
DenseVector<double> pagerank(const Matrix<bool>& links, double damping = 0.85) {
    const auto pages = static_cast<double>(links.rows().size());
    const DenseVector<Index> out = column_counts(links);
    DenseVector<double> rank(links.rows(), 1 / pages);
    for (double change = 1; change > 1e-12;) {
        const auto linking = select(SparseVector(rank), out, [](Index count) { return count > 0; });
        const auto shares = transform(
            linking, [=](double r, Index count) { return damping * r / count; }, out);
        DenseVector<double> next(links.rows(), (1 - damping * reduce<Plus>(linking)) / pages);
        set<Plus>(next, spmspv<PlusTimes>(links, shares));
        change = reduce<Plus>(view([](double a, double b) { return std::abs(a - b); }, next, rank));
        rank = std::move(next);
    }
    return rank;
}

Matrix<bool> links(const Grid& grid, EntrySource& a) {
    return build_matrix<bool, Or>(grid, a, [](const Entry& e) { return Triple<bool>{e.column, e.row, true}; });
}

int main(int argc, char** argv) {
    return run_example(argc, argv, links, [](const Matrix<bool>& a) { return pagerank(a); });
}
