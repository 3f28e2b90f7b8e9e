// What the orderings take and give.
#pragma once

#include <semigrid/primitives/containers/dense_vector.hpp>

namespace semigrid {

/// A level costs rounds of communication however few vertices it has. Where a cost rule foresees that fewer ranks
/// will be done sooner, a traversal ships components whole to single ranks, or the graph to a smaller grid. It changes
/// no result; `entries_shipped()` of counters.hpp tells how much was shipped.
struct Shipping {
    /// The rule is first asked when narrow levels have lost the time of this many, or sooner on a small graph.
    Index patience = 256;
    /// No rank is sent more entries (twice the edges) than this, nor more than would take half of its
    /// memory. With 0, nothing leaves the grid.
    Index limit = Index{1} << 30;
};

struct Ordering {
    /// permutation[k] is the old, 0-based index of new row k, so A(p, p) is the result. In CombBLAS's distribution.
    DenseVector<Index> permutation;
    /// Connected components, counting each isolated vertex.
    Index components = 0;
};

}  // namespace semigrid
