#pragma once

#include <algorithm>

#include <semigrid/primitives/shipping_rule.hpp>

namespace semigrid::detail {

/// How much work `best_ordering` spends on its searches, roughly in nanoseconds. It goes by sizes alone, so that a
/// component gets the same wherever it is ordered.
struct SearchEffort {
    double effort;
    GraphSize whole;

    static Index size_of(GraphSize part) { return part.entries + 9 * part.vertices; }

    /// A share of what a small graph may take, or a multiple of RCM's time if that is more. Annealing goes on gaining
    /// for longer than the other searches do.
    Index work_for(GraphSize part, bool anneals = false) const {
        const double for_a_small_graph = anneals ? 6.5e8 : 4.5e8;
        const double most_passes = 8000 + (anneals ? 100 * static_cast<double>(part.vertices) : 0);
        constexpr double times_rcm = 20;
        const double passes = std::min(for_a_small_graph / static_cast<double>(size_of(whole)), most_passes);
        const double rcm = 1.6 * static_cast<double>(part.entries) + 30 * static_cast<double>(part.vertices);
        return static_cast<Index>(effort * std::max(passes * static_cast<double>(size_of(part)), times_rcm * rcm));
    }
};

}  // namespace semigrid::detail
