// One level of multigrid by smoothed aggregation: Vaněk, Mandel and Brezina (Computing 1996), with the aggregates of
// Bell, Dalton and Olson (SISC 2012). It prints each row's aggregate. A second argument names a file for Pᵀ A P.
#include <semigrid/io/matrices/write_matrix.hpp>

#include "example.hpp"
#include "independent_set.hpp"

using namespace semigrid;

struct Level {
    DenseVector<Index> aggregate;
    Matrix<double> coarse;
};

/// A has no zero on its diagonal.
Level coarsen(const Matrix<double>& a, double theta = 0.08, double omega = 2.0 / 3) {
    const DenseVector<double> d = diagonal(a);
    const auto is_strong = [=](double aij, double di, double dj) {
        return aij * aij >= theta * theta * std::abs(di * dj);
    };
    const Graph strong(select_if(a, is_strong, by_row(d), by_column(d)));

    auto joined = sortperm(independent_set(strong, 2));
    const Layout aggregates(a.grid(), joined.size(), Distribution::dealt);
    Labels<Index> aggregate(strong.vertices());
    for (; !joined.empty(); joined = spmspv<Select2ndMin>(strong, joined, unset(aggregate))) set(aggregate, joined);

    const auto jacobi = [=](double aij, Index i, Index j, double di) { return (i == j ? 1 : 0) - omega * aij / di; };
    const auto p =
        multiply<PlusTimes>(transform(a, jacobi, by_row(d)), matrix_of_indices(aggregate.since(), aggregates));
    return {aggregate.dense(-1), multiply<PlusTimes>(transposed(p), multiply<PlusTimes>(a, p))};
}

Matrix<double> as_given(const Grid& grid, EntrySource& a) {
    return build_matrix<double, Plus>(grid, a, [](const Entry& e) { return Triple<double>{e.row, e.column, e.real}; });
}

int main(int argc, char** argv) {
    return run_example(argc, argv, as_given, [&](const Matrix<double>& a) {
        const Level level = coarsen(a);
        if (argc > 2 && argv[2][0] != '-') write_matrix(level.coarse, argv[2]);
        return level.aggregate;
    });
}
