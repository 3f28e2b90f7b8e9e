#include <semigrid/algorithms/network/routing.hpp>

#include <fmt/format.h>

#include <atomic>
#include <numeric>
#include <utility>

#include <semigrid/algorithms/network/hop_search.hpp>
#include <semigrid/primitives/model/network/checks.hpp>
#include <semigrid/primitives/parallel/exchange.hpp>
#include <semigrid/primitives/parallel/random.hpp>
#include <semigrid/primitives/parallel/threads.hpp>

namespace semigrid {
namespace {

struct Axis {
    Topology::Dimension dimension;
    int stride;
};

std::vector<Axis> axes_in_order(const Topology& topology, std::string order) {
    std::string letters(topology.dimensions.size(), 'A');
    std::iota(letters.begin(), letters.end(), 'A');
    std::transform(order.begin(), order.end(), order.begin(), [](unsigned char c) { return std::toupper(c); });
    if (order.empty()) order = letters;
    if (!std::is_permutation(order.begin(), order.end(), letters.begin(), letters.end())) {
        throw Error(letters.empty() ? "only a torus or a mesh has a dimension order"
                                    : fmt::format("the dimension order {} must have each of {} once", order, letters));
    }
    std::vector<Axis> axes;
    for (const char letter : order) {
        const auto dimension = topology.dimensions.begin() + (letter - 'A');
        axes.push_back({*dimension, std::accumulate(dimension + 1, topology.dimensions.end(), 1,
                                                    [](int stride, auto later) { return stride * later.size; })});
    }
    return axes;
}

bool goes_up(const Topology::Dimension& dimension, int at, int target) {
    if (!dimension.wraps) return target > at;
    const int upward = (target - at + dimension.size) % dimension.size;
    const bool as_far_both_ways = 2 * upward == dimension.size;
    return as_far_both_ways ? at % 2 == 0 : 2 * upward < dimension.size;
}

void walk_dimensions(const std::vector<Axis>& axes, int goal, std::vector<int>& route) {
    int node = route.back();
    for (const auto& [dimension, stride] : axes) {
        int at = node / stride % dimension.size;
        const int target = goal / stride % dimension.size;
        const int step = goes_up(dimension, at, target) ? 1 : dimension.size - 1;
        while (at != target) {
            const int next = at + step < dimension.size ? at + step : at + step - dimension.size;
            node += (next - at) * stride;
            route.push_back(node);
            at = next;
        }
    }
}

/// The shortest paths from everywhere to one vertex at a time.
class ShortestPaths {
public:
    explicit ShortestPaths(const Topology& topology)
        : topology_(topology), search_(topology), closer_at_(static_cast<std::size_t>(topology.vertices())) {}

    void lead_to(int goal) {
        search_.start_at(goal);
        goal_ = goal;
        closer_.clear();
    }

    /// Extends the route to the goal, if there is a way. `choice` picks among equally short ones.
    bool descend(std::vector<int>& route, int choice) {
        int hops = search_.hops_to(route.back());
        if (hops == HopSearch::unknown) return false;
        for (; hops > 0; --hops) {
            const Stretch& closer = closer_than(route.back(), hops);
            route.push_back(closer_[closer.begin + (closer.count > 1 ? mix(choice, hops) % closer.count : 0)]);
        }
        return true;
    }

private:
    struct Stretch {
        int goal = -1;
        int begin = 0;
        unsigned count = 0;
    };

    /// A switch has many neighbours and many routes, so it is looked at once.
    const Stretch& closer_than(int vertex, int hops) {
        Stretch& stretch = closer_at_[vertex];
        if (stretch.goal == goal_) return stretch;
        const std::size_t begin = closer_.size();
        for (const int next : topology_.neighbours(vertex)) {
            if (search_.known_hops(next) == hops - 1) closer_.push_back(next);
        }
        return stretch = {goal_, static_cast<int>(begin), static_cast<unsigned>(closer_.size() - begin)};
    }

    const Topology& topology_;
    HopSearch search_;
    int goal_ = -1;
    std::vector<Stretch> closer_at_;
    std::vector<int> closer_;
};

bool is_known(const Routes& known, std::size_t flow) { return flow < known.size() && !known[flow].empty(); }

[[noreturn]] void refuse_disconnected(const Topology& topology, const Mapping& mapping, const Flow& flow) {
    throw Error(fmt::format("{}: the topology is disconnected: no path joins rank {} on node {} to rank {} on node {}",
                            topology.name, flow.source, topology.label(mapping[flow.source]), flow.destination,
                            topology.label(mapping[flow.destination])));
}

/// One search from each destination serves all its flows; nodes on one switch share the search from that switch.
void walk_shortest_paths(const Topology& topology, const Traffic& traffic, const Mapping& mapping, const Routes& known,
                         const RouteVisitor& visit) {
    const auto goal_of = [&](std::size_t k) {
        const int node = mapping[traffic.flows[k].destination];
        const bool on_one_switch = !topology.forwards(node) && topology.neighbours(node).size() == 1;
        return on_one_switch ? topology.neighbours(node).front() : node;
    };
    const auto flows_to = pack(traffic.flows.size(), topology.vertices(), goal_of, [](std::size_t k) { return k; });
    const int threads = threads_for(traffic.flows.size(), 1024);
    std::vector<std::size_t> first_cut_off(threads, traffic.flows.size());
    std::atomic<std::size_t> next_goal = 0;
    on_counted_threads(threads, [&](int thread) {
        ShortestPaths paths(topology);
        std::vector<int> route;
        for (std::size_t goal = next_goal++; goal < flows_to.count(); goal = next_goal++) {
            if (!flows_to[goal].empty()) paths.lead_to(static_cast<int>(goal));
            for (const std::size_t k : flows_to[goal]) {
                const int node = mapping[traffic.flows[k].destination];
                route.assign(1, mapping[traffic.flows[k].source]);
                if (is_known(known, k)) {
                    route = known[k];
                } else if (route.front() != node) {
                    if (!paths.descend(route, node)) {
                        first_cut_off[thread] = std::min(first_cut_off[thread], k);
                        continue;
                    }
                    if (route.back() != node) route.push_back(node);
                }
                visit(traffic.flows[k], route);
            }
        }
    });
    if (const std::size_t k = std::ranges::min(first_cut_off); k < traffic.flows.size())
        refuse_disconnected(topology, mapping, traffic.flows[k]);
}

}  // namespace

void for_each_route(const Topology& topology, const Traffic& traffic, const Mapping& mapping, const RouteVisitor& visit,
                    const std::string& dimension_order, const Routes& known) {
    require_placed(topology, traffic, mapping);
    for (const std::vector<int>& route : known) require_route(topology, route);
    const std::vector<Axis> axes = axes_in_order(topology, dimension_order);
    if (!topology.is_lattice()) return walk_shortest_paths(topology, traffic, mapping, known, visit);
    const std::size_t flows = traffic.flows.size();
    parallel_parts(flows, threads_for(flows, 4096), [&](int, std::size_t begin, std::size_t end) {
        std::vector<int> route;
        for (std::size_t k = begin; k < end; ++k) {
            route.assign(1, mapping[traffic.flows[k].source]);
            if (is_known(known, k)) route = known[k];
            walk_dimensions(axes, mapping[traffic.flows[k].destination], route);
            visit(traffic.flows[k], route);
        }
    });
}

Routes route_traffic(const Topology& topology, const Traffic& traffic, const Mapping& mapping,
                     const std::string& dimension_order, const Routes& known) {
    Routes routes(traffic.flows.size());
    const auto keep = [&](const Flow& flow, std::span<const int> route) {
        routes[traffic.position_of(flow)].assign(route.begin(), route.end());
    };
    for_each_route(topology, traffic, mapping, keep, dimension_order, known);
    return routes;
}

}  // namespace semigrid
