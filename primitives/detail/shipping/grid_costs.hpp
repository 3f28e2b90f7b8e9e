#pragma once

#include <semigrid/primitives/parallel/grid.hpp>

namespace semigrid {

/// Of a graph, or of the part that is still to be traversed.
struct GraphSize {
    Index vertices;
    Index entries;
};

namespace detail {

/// Rough nanoseconds, on a quick network.
class GridCosts {
public:
    explicit GridCosts(GridShape shape) : shape_(shape) {}

    /// The rounds of one level, however few vertices it has.
    double level() const;

    double sweep_on_one_rank(double vertices, double entries) const;

    /// Without the levels' rounds.
    double sweep_on_grid(double vertices, double entries) const;

    double shipping_to_one_rank(GraphSize part) const;

    /// Whether finding the components, to share them among the ranks, is quicker than one rank's ordering them all.
    bool spreading_pays(GraphSize part) const;

private:
    GridShape shape_;
};

}  // namespace detail
}  // namespace semigrid
