#pragma once

#include <semigrid/primitives/detail/build/distributor.hpp>

namespace semigrid::detail {

/// A block of a symmetric pattern as a Graph keeps it. Collective.
Storage<bool> graph_storage(const Grid& grid, CscArrays<Present> pattern);

}  // namespace semigrid::detail
