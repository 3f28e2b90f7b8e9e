#include <semigrid/algorithms/network/reroute.hpp>

#include <semigrid/algorithms/network/routing.hpp>
#include <semigrid/primitives/model/network/checks.hpp>
#include <semigrid/primitives/primitives.hpp>

namespace semigrid {
namespace {

constexpr Index unreached = Min::identity<Index>();

Matrix<Index> load_matrix(const Topology& topology, std::span<const Index> link_load) {
    if (std::ssize(link_load) != topology.links()) throw Error("there must be one load for each link");
    const Layout vertices(Grid::of_this_rank(), topology.vertices());
    MatrixBuilder<Index> builder(vertices, vertices);
    for (int from = 0; from < topology.vertices(); ++from) {
        for (int link = topology.link_begin[from]; link < topology.link_begin[from + 1]; ++link)
            builder.add(topology.link_end[link], from, link_load[link]);
    }
    return builder.finish();
}

}  // namespace

Rerouter::Rerouter(const Topology& topology, std::span<const Index> link_load)
    : topology_(topology),
      links_(load_matrix(topology, link_load)),
      load_(links_.local_values()),
      lightest_(links_.rows(), unreached) {}

/// Layer h holds the vertices that h hops reach over lighter links than fewer hops do.
std::vector<int> Rerouter::search(int source, int goal, RouteCost limit, Minimize criterion) {
    std::vector layers{SparseVector<Index>(links_.columns(), source, 0)};
    set(lightest_, layers.back());
    const Indices vertex(links_.rows());
    for (Index hops = 1; hops <= limit.length && !layers.back().empty(); ++hops) {
        const auto is_promising = [&](Index load, Index lightest, int v) {
            return load <= limit.load && load < lightest && (v == goal || topology_.forwards(v)) &&
                   hops + hops_at_least(v, goal) <= limit.length;
        };
        layers.push_back(select_if(spmspv<MinMax>(links_, layers.back()), is_promising, lightest_, vertex));
        set(lightest_, layers.back());
        if (criterion == Minimize::length && lightest_[goal] != unreached) break;
    }
    std::vector<int> route = trace_back(layers, goal);
    for (const auto& layer : layers) set(lightest_, transform(layer, [](Index) { return unreached; }));
    return route;
}

std::vector<int> Rerouter::trace_back(const std::vector<SparseVector<Index>>& layers, int goal) const {
    const Index heaviest = lightest_[goal];
    auto layer = std::find_if(layers.rbegin(), layers.rend(),
                              [&](const auto& x) { return std::count(x.slots().begin(), x.slots().end(), goal) > 0; });
    if (layer == layers.rend()) return {};  // a recorded route may pass a node that we do not let forward
    std::vector<int> route{goal};
    while (++layer != layers.rend()) {
        Indexed<Index> best = Min::identity<Indexed<Index>>();  // of the links that will do, the lightest
        for (std::size_t k = 0; k < layer->slots().size(); ++k) {
            if (layer->values()[k] > heaviest) continue;
            const Slot vertex = layer->slots()[k];
            const int link = topology_.link(vertex, route.back());
            if (link >= 0) best = Min::add(best, {load_[link], vertex});
        }
        route.push_back(static_cast<int>(best.index));
    }
    return {route.rbegin(), route.rend()};
}

RouteChange Rerouter::improve(std::vector<int>& route, Index bytes, Minimize criterion, int slack) {
    require_route(topology_, route);
    if (bytes < 0) throw Error("a route cannot carry a negative number of bytes");
    const RouteCost before = cost_of(route);
    if (before.length == 0) return {before, before};
    add_load(route, -bytes);
    const RouteCost old = cost_of(route);
    std::vector<int> found =
        search(route.front(), route.back(), {old.length + std::max(slack, 0), old.load}, criterion);
    const auto rank = [&](RouteCost c) {
        return criterion == Minimize::load ? std::pair(c.load, c.length) : std::pair(c.length, c.load);
    };
    if (!found.empty() && rank(cost_of(found)) < rank(old)) route = std::move(found);
    add_load(route, bytes);
    return {before, cost_of(route)};
}

RouteCost Rerouter::cost_of(const std::vector<int>& route) const {
    RouteCost cost{0, 0};
    for (std::size_t k = 1; k < route.size(); ++k)
        cost = {cost.length + 1, std::max(cost.load, load_[topology_.link(route[k - 1], route[k])])};
    return cost;
}

void Rerouter::add_load(const std::vector<int>& route, Index bytes) {
    for (std::size_t k = 1; k < route.size(); ++k) load_[topology_.link(route[k - 1], route[k])] += bytes;
}

int Rerouter::hops_at_least(int from, int to) const {
    int hops = 0;
    for (std::size_t d = topology_.dimensions.size(); d-- > 0;) {
        const Topology::Dimension& dimension = topology_.dimensions[d];
        hops += hops_along(dimension, from % dimension.size, to % dimension.size);
        from /= dimension.size;
        to /= dimension.size;
    }
    return hops;
}

std::vector<RouteChange> reroute_in_turn(const Topology& topology, const Traffic& traffic, Routes& routes,
                                         const Congestion& congestion, std::span<const Index> selected,
                                         Minimize criterion, int slack, const std::function<bool(Index)>& proceed,
                                         const RerouteProgress& progress) {
    require_sizes(traffic);
    require_flows(traffic, selected);
    const auto all = measure_routes(criterion == Minimize::load ? RouteMetric::load : RouteMetric::length, topology,
                                    traffic, routes, congestion);
    std::vector<Index> figures;
    for (const Index flow : selected) {
        require_route(topology, routes[flow]);
        figures.push_back(all[flow]);
    }
    Rerouter rerouter(topology, congestion.link_load);
    std::vector<RouteChange> changes;
    for (const Index k : highest(figures, std::ssize(figures))) {
        if (proceed && !proceed(std::ssize(changes))) break;
        if (progress && changes.size() % (selected.size() / 100 + 1) == 0 && !rerouter.link_load().empty()) {
            progress(static_cast<double>(changes.size()) / static_cast<double>(selected.size()),
                     std::ranges::max(rerouter.link_load()));
        }
        const Index flow = selected[k];
        changes.push_back(rerouter.improve(routes[flow], traffic.flows[flow].bytes, criterion, slack));
    }
    return changes;
}

RerouteGain gain_of(std::span<const RouteChange> changes) {
    RerouteGain gain{.selected = std::ssize(changes)};
    double percent_sum = 0;
    for (const auto& [before, after] : changes) {
        gain.rerouted += static_cast<Index>(before.load != after.load || before.length != after.length);
        gain.hops_saved += before.length - after.length;
        if (after.load == before.load) continue;
        const double percent = 100 * static_cast<double>(before.load - after.load) / static_cast<double>(before.load);
        ++gain.lighter;
        percent_sum += percent;
        gain.max_reduction_percent = std::max(gain.max_reduction_percent, percent);
        gain.max_reduction_bytes = std::max(gain.max_reduction_bytes, before.load - after.load);
    }
    gain.mean_reduction_percent = percent_sum / static_cast<double>(std::max<Index>(gain.lighter, 1));
    return gain;
}

}  // namespace semigrid
