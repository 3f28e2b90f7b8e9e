#pragma once

#include <semigrid/primitives/containers/layout.hpp>
#include <semigrid/primitives/detail/construct/local_rows.hpp>
#include <semigrid/primitives/detail/construct/own_adjacency.hpp>

namespace semigrid::detail {

/// This rank's block of a graph, from the ranks' sorted rows of a symmetric pattern. A row travels in a few stretches,
/// where the general builder sends each entry twice and sorts them all. Collective.
CscArrays<Present> rows_to_blocks(const Layout& vertices, const LocalRows& rows);

/// The same from the rows of the vertices that this rank has in `owners`, a layout on another grid of the same ranks.
CscArrays<Present> rows_to_blocks(const Layout& vertices, const Adjacency& own, const Layout& owners);

}  // namespace semigrid::detail
