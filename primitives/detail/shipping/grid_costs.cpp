#include <semigrid/primitives/detail/shipping/grid_costs.hpp>

#include <algorithm>

namespace semigrid::detail {
namespace {

constexpr double entry_cost = 1.1;
constexpr double vertex_cost = 35;

}  // namespace

/// A long grid of one row is made only for rows that talk to a few neighbours.
double GridCosts::level() const {
    return 3000 + 1000.0 * (shape_.rows + (shape_.rows == 1 ? std::min(shape_.columns, 4) : shape_.columns));
}

double GridCosts::sweep_on_one_rank(double vertices, double entries) const {
    return vertex_cost * vertices + entry_cost * entries;
}

double GridCosts::sweep_on_grid(double vertices, double entries) const {
    constexpr double owner_cost = 50;  // folding and sorting
    // Every block of a grid column visits a vertex's column.
    return (vertex_cost * shape_.rows * vertices + owner_cost * vertices + entry_cost * entries) /
           (shape_.rows * shape_.columns);
}

double GridCosts::shipping_to_one_rank(GraphSize part) const {
    return 4 * level() + 25.0 * static_cast<double>(part.vertices) + 6.0 * static_cast<double>(part.entries);
}

bool GridCosts::spreading_pays(GraphSize part) const {
    // Finding the components, shipping them and merging their labels, in sweeps and in levels.
    constexpr double sweeps = 11;
    constexpr double levels = 60;
    // A small component costs a rank about twice what its size suggests, and is swept twice.
    constexpr double sweeps_alone = 4;
    const auto vertices = static_cast<double>(part.vertices);
    const auto entries = static_cast<double>(part.entries);
    return sweeps * sweep_on_grid(vertices, entries) + levels * level() <
           shipping_to_one_rank(part) + sweeps_alone * sweep_on_one_rank(vertices, entries);
}

}  // namespace semigrid::detail
