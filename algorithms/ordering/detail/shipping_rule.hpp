// Whether a traversal is done sooner on the grid, on a smaller one or on single ranks. No decision changes a result.
#pragma once

#include <array>
#include <limits>
#include <optional>

#include <semigrid/algorithms/ordering/ordering.hpp>

namespace semigrid::detail {

/// The part of a graph that is still to be traversed.
struct Remainder {
    Index vertices;
    Index entries;
};

/// Rough nanoseconds, on a quick network.
class GridCosts {
public:
    explicit GridCosts(GridShape shape) : shape_(shape) {}

    /// The rounds of one level, however few vertices it has.
    double level() const;

    double sweep_on_one_rank(double vertices, double entries) const;

    /// Without the levels' rounds.
    double sweep_on_grid(double vertices, double entries) const;

    double shipping_to_one_rank(Remainder part) const;

    /// From a larger grid to this one, without its rounds.
    double shipping_to_grid(Remainder part) const;

    /// Whether finding the components, to share them among the ranks, is quicker than one rank's ordering them all.
    bool spreading_pays(Remainder part) const;

private:
    GridShape shape_;
};

/// Follows the levels of a traversal, and foresees the rest from how their widths have grown. Networks differ
/// tenfold, so a level's rounds cost what those so far have taken, if that is more than GridCosts says.
class ShippingRule {
public:
    /// Never ships.
    ShippingRule() = default;

    /// The traversal will pass over `rest` about `sweeps` times. It refers to the grid.
    ShippingRule(const Grid& grid, Remainder rest, int sweeps, Index patience);

    /// Lets it also stop for a smaller grid, to which the whole graph would go. Then it can be kept from stopping for
    /// single ranks.
    void allow_smaller_grids(Remainder whole, const Shipping& shipping) { movable_ = {whole, shipping}; }
    void forbid_single_ranks() { allows_single_ranks_ = false; }

    /// Whether to stay on the grid, after a level of this many vertices. Collective.
    bool stays_after(Index width) { return grid_ == nullptr || weigh(static_cast<double>(width)); }

    /// The smaller grid that it stopped for, if any.
    std::optional<GridShape> smaller_grid() const { return smaller_grid_; }

    /// How many levels it has seen.
    Index levels() const { return levels_; }

private:
    struct Movable {
        Remainder whole;
        Shipping shipping;
    };

    static constexpr Index levels_to_time = 16;

    bool weigh(double width);
    double timed_level_cost();
    std::optional<GridShape> quickest_smaller_grid(const Movable& graph, double level_cost, double all_levels) const;

    const Grid* grid_ = nullptr;  // null if it never ships
    std::optional<Movable> movable_;
    bool allows_single_ranks_ = true;
    std::optional<GridShape> smaller_grid_;
    double level_cost_ = 0;
    double least_cost_a_vertex_ = 0;
    double saving_a_vertex_ = 0;
    double shipping_cost_ = 0;
    double patience_ = 0;
    int sweeps_ = 1;
    double vertices_ = 0;

    Index levels_ = 0;
    double visited_ = 0;
    double last_level_end_ = 0;
    std::array<double, levels_to_time> recent_rounds_{};  // each level's time, less its vertices' least
    double least_median_ = std::numeric_limits<double>::infinity();
    // The levels are judged in windows, each a quarter as long as all before it.
    Index window_begin_ = 0;
    double visited_before_window_ = 0;
    double earlier_width_ = 0;
    double earlier_middle_ = 0;
};

/// The most entries of `graph_size`'s kind that one rank may take: the limit, or what fits its memory. Collective.
Index most_entries_for_one_rank(const Grid& grid, Remainder graph_size, const Shipping& shipping);

/// The rule for a traversal that can only go whole to one rank: never, unless it fits there. Collective.
ShippingRule rule_for_whole(const Grid& grid, Remainder graph_size, int sweeps, const Shipping& shipping);

}  // namespace semigrid::detail
