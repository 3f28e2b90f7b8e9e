// Bellman and Ford's shortest paths from vertex 0, where |A(i, j)| is the length of the edge from i to j.
#include "example.hpp"

using namespace semigrid;

/// Column j of `edges` has the edges that leave j.
DenseVector<double> shortest_paths(const Matrix<double>& edges, Index root) {
    DenseVector<double> distance(edges.rows(), Min::identity<double>());
    for (SparseVector<double> improved(edges.columns(), root, 0); !improved.empty();) {
        set(distance, improved);
        improved = select_if(spmspv<MinPlus>(edges, improved), std::less{}, distance);
    }
    return distance;
}

Matrix<double> lengths(const Grid& grid, EntrySource& a) {
    const auto transposed = [](const Entry& e) { return Triple<double>{e.column, e.row, std::abs(e.real)}; };
    return build_matrix<double, Min>(grid, a, transposed);
}

int main(int argc, char** argv) {
    return run_example(argc, argv, lengths, [](const Matrix<double>& edges) { return shortest_paths(edges, 0); });
}
