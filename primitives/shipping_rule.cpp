#include <semigrid/primitives/shipping_rule.hpp>

#include <semigrid/primitives/parallel/machine.hpp>

namespace semigrid {
namespace {

using detail::GridCosts;

/// The first levels of any search are narrow, and foretell little. So nothing is shipped until they have lost this
/// share of what shipping would cost.
constexpr double loss_before_judging = 1.0 / 16;

double mean_degree(GraphSize size) {
    return static_cast<double>(size.entries) / static_cast<double>(std::max<Index>(size.vertices, 1));
}

}  // namespace

ShippingRule::ShippingRule(const Grid& grid, GraphSize rest, int sweeps, Index patience)
    : grid_(grid.size() > 1 ? &grid : nullptr),
      rest_(rest),
      sweeps_(sweeps),
      patience_(static_cast<double>(patience)),
      cost_a_vertex_(GridCosts(grid.shape()).sweep_on_grid(1, mean_degree(rest))),
      forecast_(static_cast<double>(rest.vertices)) {}

bool ShippingRule::stays_after(std::span<const Index> widths) {
    if (grid_ == nullptr) return true;
    double vertices = 0;
    bool has_new_forecast = false;
    for (const Index width : widths) {
        vertices += static_cast<double>(width);
        has_new_forecast |= forecast_.add_level(static_cast<double>(width));
    }
    clock_.end_levels(widths.size(), vertices * cost_a_vertex_ / 2);  // at best they are unsorted, and in the cache
    return !has_new_forecast || !one_rank_is_quicker(cost_of_a_level());
}

/// In the mean over all sweeps, and never less than on a quick network. Collective.
double ShippingRule::cost_of_a_level() {
    const double least = GridCosts(grid_->shape()).level();
    if (!clock_.has_timed_enough()) return least;
    // A later sweep's levels are sorted, which doubles their rounds. It starts from an end, so it has up to twice as
    // many of them.
    constexpr double later_sweep = 2 * 1.5;
    return std::max(least, clock_.rounds_of_a_level(grid_->team()) * (1 + later_sweep * (sweeps_ - 1)) / sweeps_);
}

bool ShippingRule::one_rank_is_quicker(double level_cost) const {
    const GridCosts costs(grid_->shape());
    const double shipping = costs.shipping_to_one_rank(rest_);
    const double saving_a_vertex = costs.sweep_on_one_rank(1, mean_degree(rest_)) - cost_a_vertex_;
    const auto loss_on_grid = [&](double levels, double vertices) {
        return levels * level_cost - vertices * saving_a_vertex;
    };
    const auto levels = static_cast<double>(forecast_.levels());
    if (loss_on_grid(levels, forecast_.visited()) < std::min(patience_ * level_cost, loss_before_judging * shipping))
        return false;
    // One rank would start again, so this sweep's share that is done counts for the grid.
    const double whole_sweep = loss_on_grid(levels + forecast_.levels_left(), static_cast<double>(rest_.vertices));
    return sweeps_ * whole_sweep - levels * level_cost >= shipping;
}

bool spreading_pays(const Grid& grid, GraphSize rest) { return GridCosts(grid.shape()).spreading_pays(rest); }

Index most_entries_for_one_rank(const Grid& grid, GraphSize graph_size, const Shipping& shipping) {
    constexpr double never_a_problem = 256e6;
    // The entries as they arrive and as they are stored, and the traversal's vectors.
    const double bytes =
        20.0 * static_cast<double>(graph_size.entries) + 80.0 * static_cast<double>(graph_size.vertices);
    const Index limit = std::min(shipping.limit, Shipping{}.limit);
    if (bytes < never_a_problem) return limit;
    const double share = std::min(memory_of_each_rank(grid.team()) / 2 / bytes, 1.0);
    return std::min(limit, static_cast<Index>(share * static_cast<double>(graph_size.entries)));
}

ShippingRule rule_for_whole(const Grid& grid, GraphSize graph_size, int sweeps, const Shipping& shipping) {
    if (grid.size() == 1 || graph_size.vertices > std::min(shipping.limit, Shipping{}.limit)) return {};
    if (graph_size.entries > most_entries_for_one_rank(grid, graph_size, shipping)) return {};
    return {grid, graph_size, sweeps, shipping.patience};
}

}  // namespace semigrid
