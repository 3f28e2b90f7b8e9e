// The tutorial's program: how much can flow along one path from vertex 0, if |A(i, j)| is the capacity from i to j.
#include "example.hpp"

using namespace semigrid;

struct MaxMin {
    static double multiply(double capacity, double flow) { return std::min(capacity, flow); }
    static double add(double a, double b) { return std::max(a, b); }
};

Matrix<double> capacities(const Grid& grid, EntrySource& source) {
    const auto transposed = [](const Entry& a) { return Triple<double>{a.column, a.row, std::abs(a.real)}; };
    return build_matrix<double, Max>(grid, source, transposed);
}

DenseVector<double> widest_paths(const Matrix<double>& edges, Index root) {
    DenseVector<double> width(edges.rows(), 0);
    SparseVector<double> widened(edges.columns(), root, std::numeric_limits<double>::infinity());
    while (!widened.empty()) {
        set(width, widened);
        widened = select_if(spmspv<MaxMin>(edges, widened), std::greater{}, width);
    }
    return width;
}

int main(int argc, char** argv) {
    return run_example(argc, argv, capacities, [](const Matrix<double>& edges) { return widest_paths(edges, 0); });
}
