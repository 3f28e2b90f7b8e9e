// The peer's side of graphblas_bench. It follows the advice of SuiteSparse:GraphBLAS's user guide and of LAGraph:
// matrices held by row, a pattern with one shared value, full vectors multiplied by mxv and sparse ones by vxm,
// structural masks, and the semirings that read no more than they need.
#pragma once

#include <memory>
#include <vector>

#include <semigrid/primitives/containers/graph.hpp>

// NOLINTBEGIN(readability-identifier-naming): the names are GraphBLAS's
struct GB_Matrix_opaque;
struct GB_Vector_opaque;
// NOLINTEND(readability-identifier-naming)

namespace bench {

using semigrid::Index;
using Matrix = std::shared_ptr<GB_Matrix_opaque>;
using Vector = std::shared_ptr<GB_Vector_opaque>;

/// GraphBLAS runs while this lives.
class Session {
public:
    Session();
    Session(const Session&) = delete;
    Session& operator=(const Session&) = delete;
    ~Session();
};

enum class Holds : std::uint8_t { matrix, transpose };

Matrix peer_matrix(const semigrid::Matrix<double>& matrix, Holds holds);
Matrix peer_pattern(const semigrid::Graph& graph);
Vector row_counts(const Matrix& matrix);
std::vector<double> values_of(const Vector& vector, double where_absent);

/// The matrix times a vector of ones, again and again.
Vector products(const Matrix& matrix, int iterations);

/// The square has its indices sorted, as semigrid's has.
Vector row_sums_of_square(const Matrix& matrix);

Vector pagerank(const Matrix& links, const Vector& out, double damping, int iterations);

/// Bellman and Ford's, from the vertices that have improved. Row i has the edges that leave i.
Vector shortest_paths(const Matrix& leaving, Index root);

/// With push and pull steps.
Vector distances(const Matrix& graph, Index root);

/// The least vertex of each vertex's component, by FastSV.
Vector components(const Matrix& graph);

}  // namespace bench
