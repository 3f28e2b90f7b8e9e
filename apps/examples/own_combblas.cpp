// From a CombBLAS matrix of your own to its RCM order as a CombBLAS vector. Run it on a square number of ranks.
#include <semigrid/algorithms/ordering/rcm.hpp>
#include <semigrid/primitives/combblas.hpp>

#include "example.hpp"

using namespace semigrid;
using Yours = combblas::SpParMat<std::int64_t, double, combblas::SpDCCols<std::int64_t, double>>;

combblas::FullyDistVec<std::int64_t, std::int64_t> rcm_of(const Yours& matrix) {
    const Graph graph(from_combblas(matrix));
    return to_combblas(rcm(graph).permutation);
}

Yours stand_in(const Grid& grid, EntrySource& a) {
    Yours matrix = to_combblas(build_matrix<double>(grid, a));  // stands for your program's own
    matrix.Transpose();                                         // any CombBLAS routine works on it
    return matrix;
}

int main(int argc, char** argv) {
    return run_example(argc, argv, stand_in, [](const Yours& matrix) { return from_combblas(rcm_of(matrix)); });
}
