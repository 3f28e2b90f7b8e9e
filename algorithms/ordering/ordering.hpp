// What the orderings take and give.
#pragma once

#include <semigrid/primitives/containers/dense_vector.hpp>
#include <semigrid/primitives/shipping_rule.hpp>

namespace semigrid {

struct Ordering {
    /// permutation[k] is the old, 0-based index of new row k, so A(p, p) is the result. In CombBLAS's distribution.
    DenseVector<Index> permutation;
    /// Connected components, counting each isolated vertex.
    Index components = 0;
    /// Whether the ranks kept their runs of whole rows, and exchanged only with their neighbours.
    bool kept_rows = false;
};

}  // namespace semigrid
