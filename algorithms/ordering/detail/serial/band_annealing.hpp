#pragma once

#include <semigrid/algorithms/ordering/detail/serial/trial.hpp>

namespace semigrid::detail {

/// Cools the trial's order once, until its work has reached `until`, and keeps the narrowest that it meets. The graph
/// has no loops.
void anneal_band(const Lists& graph, Trial& trial, Index until);

}  // namespace semigrid::detail
