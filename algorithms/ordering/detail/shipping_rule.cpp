#include <semigrid/algorithms/ordering/detail/shipping_rule.hpp>

#include <algorithm>
#include <cmath>

#include <semigrid/primitives/parallel/counters.hpp>
#include <semigrid/primitives/parallel/machine.hpp>

namespace semigrid::detail {
namespace {

constexpr double entry_cost = 1.1;
constexpr double vertex_cost = 35;

/// The first levels of any search are narrow, and foretell little. So nothing is shipped until they have lost this
/// share of what shipping would cost.
constexpr double loss_before_judging = 1.0 / 16;

/// If the widths go on growing as they do, d more levels hold width · d + growth · d² / 2 vertices. This gives d.
double levels_to_hold(double vertices, double width, double growth) {
    if (vertices <= 0) return 0;
    return 2 * vertices / (width + std::sqrt(width * width + 2 * growth * vertices));
}

}  // namespace

double GridCosts::level() const { return 3000 + 1000.0 * (shape_.rows + shape_.columns); }

double GridCosts::sweep_on_one_rank(double vertices, double entries) const {
    return vertex_cost * vertices + entry_cost * entries;
}

double GridCosts::sweep_on_grid(double vertices, double entries) const {
    constexpr double owner_cost = 50;  // folding and sorting
    // Every block of a grid column visits a vertex's column.
    return (vertex_cost * shape_.rows * vertices + owner_cost * vertices + entry_cost * entries) /
           (shape_.rows * shape_.columns);
}

double GridCosts::shipping_to_one_rank(Remainder part) const {
    return 4 * level() + 25.0 * static_cast<double>(part.vertices) + 6.0 * static_cast<double>(part.entries);
}

double GridCosts::shipping_to_grid(Remainder part) const {
    // Each block copies a stretch of every column of its grid column.
    return (60.0 * shape_.rows * static_cast<double>(part.vertices) + 8.0 * static_cast<double>(part.entries)) /
           (shape_.rows * shape_.columns);
}

bool GridCosts::spreading_pays(Remainder part) const {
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

ShippingRule::ShippingRule(const Grid& grid, Remainder rest, int sweeps, Index patience)
    : grid_(grid.size() > 1 ? &grid : nullptr),
      patience_(static_cast<double>(patience)),
      sweeps_(sweeps),
      vertices_(static_cast<double>(rest.vertices)) {
    const GridCosts costs(grid.shape());
    const double degree = static_cast<double>(rest.entries) / std::max(vertices_, 1.0);
    level_cost_ = costs.level();
    least_cost_a_vertex_ = costs.sweep_on_grid(1, degree) / 2;  // unsorted, and in the cache
    saving_a_vertex_ = costs.sweep_on_one_rank(1, degree) - costs.sweep_on_grid(1, degree);
    shipping_cost_ = costs.shipping_to_one_rank(rest);
}

bool ShippingRule::weigh(double width) {
    const double now = 1e9 * wall_seconds();
    recent_rounds_[levels_ % levels_to_time] = levels_ > 0 ? now - last_level_end_ - width * least_cost_a_vertex_ : 0;
    last_level_end_ = now;
    visited_ += width;
    const auto window = static_cast<double>(++levels_ - window_begin_);
    if (4 * window < static_cast<double>(window_begin_)) return true;

    const double mean_width = (visited_ - visited_before_window_) / window;
    const double middle = static_cast<double>(levels_) - window / 2;
    const double growth = std::max((mean_width - earlier_width_) / (middle - earlier_middle_), 0.0);
    window_begin_ = levels_;
    visited_before_window_ = visited_;
    earlier_width_ = mean_width;
    earlier_middle_ = middle;

    const double level_cost = levels_ < levels_to_time ? level_cost_ : std::max(level_cost_, timed_level_cost());
    // Levels mostly widen to the middle of a sweep, and then narrow again as they grew.
    const double to_middle = levels_to_hold(vertices_ / 2 - visited_, mean_width, growth);
    const double levels_left = to_middle > 0 ? 2 * to_middle + static_cast<double>(levels_)
                                             : levels_to_hold(vertices_ - visited_, mean_width, growth);
    const auto levels = static_cast<double>(levels_);
    if (movable_ && levels_ >= levels_to_time)
        smaller_grid_ = quickest_smaller_grid(*movable_, level_cost, levels + levels_left);
    if (smaller_grid_ || !allows_single_ranks_) return !smaller_grid_;

    const auto loss_on_grid = [&](double level_count, double vertices) {
        return level_count * level_cost - vertices * saving_a_vertex_;
    };
    if (loss_on_grid(levels, visited_) < std::min(patience_ * level_cost, loss_before_judging * shipping_cost_))
        return true;
    // One rank would start again, so this sweep's share that is done counts for the grid.
    const double whole_sweep = loss_on_grid(levels + levels_left, vertices_);
    return sweeps_ * whole_sweep - levels * level_cost < shipping_cost_;
}

/// What the rounds of a level of this sweep stand for, in the mean over all sweeps. Collective.
double ShippingRule::timed_level_cost() {
    // The median leaves out a rank's rare stalls, but not the waits that most levels have. The least median is that
    // of narrow levels, where an error in the vertices' cost matters least.
    auto times = recent_rounds_;
    std::ranges::nth_element(times, times.begin() + levels_to_time / 2);
    least_median_ = std::min(least_median_, grid_->team().all_reduce<Max>(times[levels_to_time / 2]));
    // A later sweep's levels are sorted, which doubles their rounds. It starts from an end, so it has up to twice as
    // many of them.
    constexpr double later_sweep = 2 * 1.5;
    return least_median_ * (1 + later_sweep * (sweeps_ - 1)) / sweeps_;
}

/// Of the grids with a quarter of the ranks, a sixteenth, and so on. A level's rounds are taken to shrink with the
/// grid as GridCosts has them do.
std::optional<GridShape> ShippingRule::quickest_smaller_grid(const Movable& graph, double level_cost,
                                                             double all_levels) const {
    constexpr double worth_the_risk = 0.8;  // the first levels are slower than the rest, so the gain is overrated
    constexpr double levels_to_move = 100;  // new communicators, an all-to-all, and first levels again
    constexpr double imbalance = 1.5;
    const auto vertices = static_cast<double>(graph.whole.vertices);
    const auto entries = static_cast<double>(graph.whole.entries);
    const auto levels = static_cast<double>(levels_);
    const GridCosts here(grid_->shape());
    const auto level_on = [&](const GridCosts& costs) { return level_cost * costs.level() / here.level(); };
    const auto time_on = [&](const GridCosts& costs) {
        return sweeps_ * (all_levels * level_on(costs) + costs.sweep_on_grid(vertices, entries));
    };
    double least = worth_the_risk * (time_on(here) - levels * level_cost);
    if (allows_single_ranks_)
        least = std::min(least, shipping_cost_ + sweeps_ * here.sweep_on_one_rank(vertices, entries));

    std::optional<GridShape> quickest;
    for (int ranks = grid_->size() / 4; ranks > 1; ranks /= 4) {
        const GridShape shape = GridShape::best_for(ranks);
        const GridCosts there(shape);
        const double shipping = levels_to_move * level_cost + there.shipping_to_grid(graph.whole);
        const double lost_so_far = levels * (level_cost - level_on(there));
        if (shipping + time_on(there) >= least || lost_so_far < loss_before_judging * shipping) continue;
        const auto most = static_cast<double>(most_entries_for_one_rank(*grid_, graph.whole, graph.shipping));
        if (imbalance * entries / (shape.rows * shape.columns) > most || vertices / shape.rows > most) break;
        least = shipping + time_on(there);
        quickest = shape;
    }
    return quickest;
}

Index most_entries_for_one_rank(const Grid& grid, Remainder graph_size, const Shipping& shipping) {
    constexpr double never_a_problem = 256e6;
    // The entries as they arrive and as they are stored, and the traversal's vectors.
    const double bytes =
        20.0 * static_cast<double>(graph_size.entries) + 80.0 * static_cast<double>(graph_size.vertices);
    const Index limit = std::min(shipping.limit, Shipping{}.limit);
    if (bytes < never_a_problem) return limit;
    const double share = std::min(memory_of_each_rank(grid.team()) / 2 / bytes, 1.0);
    return std::min(limit, static_cast<Index>(share * static_cast<double>(graph_size.entries)));
}

ShippingRule rule_for_whole(const Grid& grid, Remainder graph_size, int sweeps, const Shipping& shipping) {
    if (grid.size() == 1 || graph_size.vertices > std::min(shipping.limit, Shipping{}.limit)) return {};
    if (graph_size.entries > most_entries_for_one_rank(grid, graph_size, shipping)) return {};
    return {grid, graph_size, sweeps, shipping.patience};
}

}  // namespace semigrid::detail
