// Wavefronts: the sets of unknowns that a triangular solve can compute side by side.
#pragma once

#include <cstdint>

#include <semigrid/algorithms/ordering/ordering.hpp>
#include <semigrid/primitives/streams/entry_stream.hpp>

namespace semigrid {

enum class Triangle : std::uint8_t { lower, upper };

/// The vectors are in CombBLAS's distribution.
struct Wavefronts {
    /// By old row: 0 if it has no entry in the strict triangle, or else 1 + the greatest level of those columns.
    DenseVector<Index> level;
    /// permutation[k] is the old index of new row k. Rows stand by (level, index), which makes either triangle lower.
    DenseVector<Index> permutation;
    Index levels = 0;
    Index widest = 0;  ///< the most rows in one level
};

/// Stored zeros count, and a symmetric matrix has both triangles. Throws unless the matrix is square. Collective.
Wavefronts wavefronts(const Grid& grid, EntrySource& source, Triangle triangle = Triangle::lower,
                      const Shipping& shipping = {});

}  // namespace semigrid
