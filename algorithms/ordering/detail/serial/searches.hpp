// The searches on a graph that one rank holds. Its lists are sorted, and each has its own vertex too. The vertices are
// numbered in the best order so far, and the result is never worse than that. `work` is roughly in nanoseconds.
#pragma once

#include <semigrid/algorithms/ordering/detail/serial/lists.hpp>

namespace semigrid::detail {

Order search_for_profile(const Lists& graph, Index work);
Order search_for_bandwidth(const Lists& graph, Index work);

/// One stretch of a long order. The lists have the rows that each vertex could bring into the front: those that no
/// earlier stretch has. `mean_front` is that of the whole order.
Order improve_stretch(const Lists& rows_of, Slot row_count, double mean_front, Index work);

/// Whether a vertex is so well connected that it is in the front nearly throughout, and hides the graph's shape.
bool is_dense_row(Index degree, Index vertices, Index entries);

}  // namespace semigrid::detail
