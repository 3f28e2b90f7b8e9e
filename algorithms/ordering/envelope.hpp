// How closely an ordering keeps a matrix's entries to the diagonal.
#pragma once

#include <semigrid/primitives/containers/graph.hpp>

namespace semigrid {

/// The largest and the summed distance from the diagonal back to each row's first entry, in the pattern of A + Aᵀ.
struct Envelope {
    Index bandwidth = 0;
    Index profile = 0;
    friend bool operator==(const Envelope&, const Envelope&) = default;
};

/// In the graph's own order. Throws if the profile reaches 2^63 - 1. Collective.
Envelope envelope(const Graph& graph);

/// Of A(p, p), where permutation[k] is the old index of new row k. Throws if it is no permutation. Collective.
Envelope envelope(const Graph& graph, const DenseVector<Index>& permutation);

/// The wavefront of step k is row k and the later rows that have an entry in the first k columns, in the pattern of
/// A + Aᵀ. A frontal solver's memory goes by the greatest, and its work by the mean square.
struct FrontSizes {
    Envelope envelope;  ///< which comes out of the same product
    Index greatest = 0;
    double root_mean_square = 0;
};

/// In the graph's own order. Collective.
FrontSizes front_sizes(const Graph& graph);

/// Of A(p, p). Throws if it is no permutation. Collective.
FrontSizes front_sizes(const Graph& graph, const DenseVector<Index>& permutation);

}  // namespace semigrid
