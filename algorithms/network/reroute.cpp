#include <semigrid/algorithms/network/reroute.hpp>

#include <semigrid/algorithms/network/routing.hpp>
#include <semigrid/primitives/model/network/checks.hpp>
#include <semigrid/primitives/parallel/shares.hpp>
#include <semigrid/primitives/primitives.hpp>

namespace semigrid {
namespace {

constexpr Index unreached = Min::identity<Index>();

Matrix<Index> load_matrix(const Topology& topology, std::span<const Index> link_load) {
    if (std::ssize(link_load) != topology.links()) throw Error("there must be one load for each link");
    const Layout vertices(Grid::of_this_thread(), topology.vertices());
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
      to_goal_(topology),
      lightest_(links_.rows(), unreached) {
    if (topology.is_lattice()) box_.emplace(topology);
}

/// Layer h holds the vertices that h hops reach over lighter links than fewer hops do, and from which the goal can
/// still be reached in time.
std::vector<int> Rerouter::search(int source, int goal, RouteCost limit, Minimize criterion) {
    if (!box_) {
        to_goal_.start_at(goal);
        to_goal_.reach(static_cast<int>(limit.length / 2));
    }
    std::vector layers{SparseVector<Index>(links_.columns(), source, 0)};
    set(lightest_, layers.back());
    const auto is_lighter = [&](Index load, Index lightest) { return load <= limit.load && load < lightest; };
    for (Index hops = 1; hops <= limit.length && !layers.back().empty(); ++hops) {
        const Index left = limit.length - hops;
        const View near_on_lattice(links_.rows(), [&](Slot vertex) { return lattice_hops(vertex, goal) <= left; });
        // A lattice's test takes longer than a product, and a switch has many links that lead nowhere.
        const auto arrivals =
            box_ ? select(spmspv<MinMax>(links_, layers.back()), near_on_lattice)
                 : spmspv<MinMax>(links_, layers.back(), View(links_.rows(), to_goal_.may_be_within(left)));
        layers.push_back(select_if(arrivals, is_lighter, lightest_));
        set(lightest_, layers.back());
        if (criterion == Minimize::length && lightest_[goal] != unreached) break;
    }
    std::vector<int> route = trace_back(layers, goal);
    for (const auto& layer : layers) set(lightest_, layer, unreached);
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
    const RouteCost limit{old.length + std::max(slack, 0), old.load};
    const bool must_be_shortest = box_ && limit.length == lattice_hops(route.front(), route.back());
    std::vector<int> found = must_be_shortest ? box_->lightest_route(route.front(), route.back(), load_)
                                              : search(route.front(), route.back(), limit, criterion);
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

int Rerouter::lattice_hops(int from, int to) const {
    int hops = 0;
    for (std::size_t d = topology_.dimensions.size(); d-- > 0;) {
        const Topology::Dimension& dimension = topology_.dimensions[d];
        hops += hops_along(dimension, from % dimension.size, to % dimension.size);
        from /= dimension.size;
        to /= dimension.size;
    }
    return hops;
}

std::vector<RouteChange> reroute(const Communicator& comm, const Topology& topology, const Traffic& share,
                                 Routes& routes, const Congestion& congestion, const FlowSelection& selected,
                                 const RerouteOptions& options) {
    std::vector<Index> bytes;
    Routes moving;
    agree(comm, [&] {
        require_sizes(share);
        require_route_for_each_flow(share, routes);
        require_flows(share, selected.flows);
        if (selected.figures.size() != selected.flows.size()) throw Error("each selected flow needs a figure");
        for (const Index flow : selected.flows) {
            require_route(topology, moving.emplace_back(routes[flow]));
            bytes.push_back(share.flows[flow].bytes);
        }
    });
    bytes = join_shares(comm, std::move(bytes));
    moving = join_shares(comm, std::move(moving));

    Rerouter rerouter(topology, congestion.link_load);
    const std::vector<Index> by_figure = highest(join_shares(comm, selected.figures), std::ssize(moving));
    std::vector<Index> badness;
    for (const Index k : by_figure) {
        const RouteCost cost = rerouter.cost_of(moving[k]);
        badness.push_back(options.criterion == Minimize::load ? cost.load : cost.length);
    }
    std::vector<RouteChange> changes;
    for (const Index worst : highest(badness, std::ssize(moving))) {
        if (options.proceed && !options.proceed(std::ssize(changes), std::ssize(moving), rerouter.link_load())) break;
        const Index k = by_figure[worst];
        changes.push_back(rerouter.improve(moving[k], bytes[k], options.criterion, options.slack));
    }
    Index next = comm.sum_before(std::ssize(selected.flows));
    for (const Index flow : selected.flows) routes[flow] = std::move(moving[next++]);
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
