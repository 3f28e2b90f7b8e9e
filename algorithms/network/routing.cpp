#include <semigrid/algorithms/network/routing.hpp>

#include <fmt/core.h>

#include <numeric>
#include <utility>

#include <semigrid/primitives/model/network_checks.hpp>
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
            const int next = (at + step) % dimension.size;
            node += (next - at) * stride;
            route.push_back(node);
            at = next;
        }
    }
}

/// `choice` picks among equally short ways.
std::vector<int> descend(const Topology& topology, const std::vector<int>& hops_to_goal, int vertex, int goal,
                         int choice) {
    std::vector<int> route{vertex};
    std::vector<int> closer;
    while (vertex != goal) {
        closer.clear();
        for (const int next : topology.neighbours(vertex)) {
            if (hops_to_goal[next] == hops_to_goal[vertex] - 1 && (next == goal || topology.forwards(next)))
                closer.push_back(next);
        }
        vertex = closer[mix(choice, hops_to_goal[vertex]) % closer.size()];
        route.push_back(vertex);
    }
    return route;
}

/// One search from each destination serves all its flows; nodes on one switch share the search from that switch.
void route_by_shortest_paths(const Topology& topology, const Traffic& traffic, const Mapping& mapping, Routes& routes) {
    std::vector<std::vector<std::size_t>> flows_to(static_cast<std::size_t>(topology.vertices()));
    for (std::size_t k = 0; k < routes.size(); ++k) {
        const int node = mapping[traffic.flows[k].destination];
        if (routes[k].empty() && node == mapping[traffic.flows[k].source]) routes[k] = {node};
        const bool on_one_switch = !topology.forwards(node) && topology.neighbours(node).size() == 1;
        const int goal = on_one_switch ? topology.neighbours(node).front() : node;
        if (routes[k].empty()) flows_to[goal].push_back(k);
    }
    parallel_tasks(flows_to.size(), threads_for(routes.size(), 1024), [&](std::size_t goal, int) {
        if (flows_to[goal].empty()) return;
        const std::vector<int> hops = topology.hops_from(static_cast<int>(goal));
        for (const std::size_t k : flows_to[goal]) {
            const int start = mapping[traffic.flows[k].source];
            const int node = mapping[traffic.flows[k].destination];
            if (hops[start] < 0) continue;
            routes[k] = descend(topology, hops, start, static_cast<int>(goal), node);
            if (routes[k].back() != node) routes[k].push_back(node);
        }
    });
    for (std::size_t k = 0; k < routes.size(); ++k) {
        if (!routes[k].empty()) continue;
        throw Error(fmt::format("{}: the topology is disconnected: no path joins rank {} to rank {}", topology.name,
                                traffic.flows[k].source, traffic.flows[k].destination));
    }
}

}  // namespace

Routes route_traffic(const Topology& topology, const Traffic& traffic, const Mapping& mapping,
                     const std::string& dimension_order, Routes known) {
    require_placed(topology, traffic, mapping);
    for (const std::vector<int>& route : known) require_route(topology, route);
    const std::vector<Axis> axes = axes_in_order(topology, dimension_order);
    known.resize(traffic.flows.size());
    if (!topology.is_lattice()) {
        route_by_shortest_paths(topology, traffic, mapping, known);
        return known;
    }
    parallel_parts(known.size(), threads_for(known.size(), 4096), [&](int, std::size_t begin, std::size_t end) {
        std::vector<int> route;
        for (std::size_t k = begin; k < end; ++k) {
            route = known[k];
            if (route.empty()) route.push_back(mapping[traffic.flows[k].source]);
            walk_dimensions(axes, mapping[traffic.flows[k].destination], route);
            known[k] = route;
        }
    });
    return known;
}

}  // namespace semigrid
