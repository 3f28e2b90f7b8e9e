#pragma once

#include <semigrid/primitives/containers/graph.hpp>

namespace semigrid {

/// The length of the shortest path from the root to each vertex, where column j of `lengths` has the edges that leave
/// vertex j. It is Min's identity where there is no path: infinity, or the greatest integer. T is int, Index, float or
/// double. Throws if a length is negative or NaN, or if a path is too long for T. Collective.
template <Value T>
DenseVector<T> shortest_paths(const Matrix<T>& lengths, Index root);

enum class Lengths : std::uint8_t { values, magnitudes };

/// The lengths of a square matrix's undirected graph. Of the entries (i, j) and (j, i), the least counts. Throws at an
/// entry off the diagonal that is no length. Collective.
Matrix<double> edge_lengths(const Grid& grid, EntrySource& source, Lengths lengths);

}  // namespace semigrid
