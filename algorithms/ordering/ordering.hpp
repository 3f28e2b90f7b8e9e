// What the orderings take and give.
#pragma once

#include <semigrid/primitives/containers/dense_vector.hpp>

namespace semigrid {

/// When a traversal leaves the grid and sends components whole to single ranks. It changes no result.
struct Shipping {
    /// How many levels of fewer than 16 vertices a rank are borne before that.
    Index patience = 256;
    /// No component with more entries (twice its edges) goes to one rank. With 0, nothing leaves the grid.
    Index limit = Index{1} << 24;
};

struct Ordering {
    /// permutation[k] is the old, 0-based index of new row k, so A(p, p) is the result. In CombBLAS's distribution.
    DenseVector<Index> permutation;
    /// Connected components, counting each isolated vertex.
    Index components = 0;
};

}  // namespace semigrid
