// The best ordering that some tens of sweeps can find.
#pragma once

#include <cstdint>

#include <semigrid/algorithms/ordering/ordering.hpp>
#include <semigrid/primitives/containers/graph.hpp>

namespace semigrid {

enum class Objective : std::uint8_t { bandwidth, profile };

/// For each component, tries RCM, the input's own order, and Cuthill-McKee from other starts and with another tie
/// rule, and refines the best of them. So the objective is never worse than rcm's or the input's; the other measure
/// may be. The result is the same for any number of ranks and threads. Collective.
Ordering best_ordering(const Graph& graph, Objective objective, const Shipping& shipping = {});

}  // namespace semigrid
