// Whether a traversal is done sooner on the grid or on single ranks. No decision changes a result.
#pragma once

#include <span>

#include <semigrid/primitives/detail/shipping/grid_costs.hpp>
#include <semigrid/primitives/detail/shipping/level_clock.hpp>
#include <semigrid/primitives/detail/shipping/level_forecast.hpp>

namespace semigrid {

/// A level costs rounds of communication however few vertices it has. Where a cost rule foresees that single ranks
/// will be done sooner, a traversal ships components whole to them. It changes no result; `entries_shipped()` of
/// counters.hpp tells how much was shipped.
struct Shipping {
    /// The rule is first asked when narrow levels have lost the time of this many, or sooner on a small graph.
    Index patience = 256;
    /// No rank is sent more entries (twice the edges) than this, nor more than would take half of its
    /// memory. With 0, nothing leaves the grid.
    Index limit = Index{1} << 30;
};

/// Follows the levels of a traversal, and says when to leave the grid.
class ShippingRule {
public:
    /// Never ships.
    ShippingRule() = default;

    /// The traversal will pass over `rest` about `sweeps` times. It refers to the grid.
    ShippingRule(const Grid& grid, GraphSize rest, int sweeps, Index patience);

    /// Whether to stay on the grid, after a level of this many vertices. Collective.
    bool stays_after(Index width) { return grid_ == nullptr || stays_after({&width, 1}); }

    /// The same after several levels.
    bool stays_after(std::span<const Index> widths);

    /// How many levels it has seen.
    Index levels() const { return forecast_.levels(); }

private:
    double cost_of_a_level();
    bool one_rank_is_quicker(double level_cost) const;

    const Grid* grid_ = nullptr;  // null if it never ships
    GraphSize rest_{};
    int sweeps_ = 1;
    double patience_ = 0;
    double cost_a_vertex_ = 0;  // on the grid
    detail::LevelForecast forecast_;
    detail::LevelClock clock_;
};

/// Whether finding the components of `rest`, to share them among the ranks, is quicker than one rank's taking them all.
bool spreading_pays(const Grid& grid, GraphSize rest);

/// The most entries of `graph_size`'s kind that one rank may take: the limit, or what fits its memory. Collective.
Index most_entries_for_one_rank(const Grid& grid, GraphSize graph_size, const Shipping& shipping);

/// The rule for a traversal that can only go whole to one rank: never, unless it fits there. Collective.
ShippingRule rule_for_whole(const Grid& grid, GraphSize graph_size, int sweeps, const Shipping& shipping);

}  // namespace semigrid
