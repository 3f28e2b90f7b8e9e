#pragma once

#include <semigrid/primitives/containers/layout.hpp>
#include <semigrid/primitives/detail/construct/local_rows.hpp>

namespace semigrid::detail {

/// This rank's block of a graph, from the sorted rows of a symmetric pattern, wherever they lie. Collective.
CscArrays<Present> rows_to_blocks(const Layout& vertices, const LocalRows& rows);

}  // namespace semigrid::detail
