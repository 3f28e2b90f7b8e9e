// A search for the ordering of least bandwidth or profile.
#pragma once

#include <cstdint>
#include <functional>

#include <semigrid/algorithms/ordering/ordering.hpp>
#include <semigrid/primitives/containers/graph.hpp>

namespace semigrid {

enum class Objective : std::uint8_t { bandwidth, profile };

/// For each component, tries RCM, the input's own order and many others, and improves the best of them. So the
/// objective is never worse than rcm's or the input's; the other measure may be. It takes under a second on a small
/// graph, and some tens of times as long as rcm on a large one. The result is the same for any number of ranks and
/// threads. Collective.
Ordering best_ordering(const Graph& graph, Objective objective, const Shipping& shipping = {});

/// Where the search of one component stands.
struct SearchProgress {
    Index vertices;
    Index best;    ///< of the objective
    double share;  ///< of the orders that will be tried
};
using SearchObserver = std::function<void(const SearchProgress&)>;

/// The same, searching about `effort` times as long. Throws unless it is above 0, and at most `greatest_effort`.
/// `observe` hears of each order tried on a large component, on the calling thread of the ranks that search it. It must
/// neither communicate nor throw.
Ordering best_ordering(const Graph& graph, Objective objective, const Shipping& shipping, double effort,
                       const SearchObserver& observe = {});

inline constexpr double greatest_effort = 1e4;

}  // namespace semigrid
