#include <semigrid/apps/viewers/commview/server/places.hpp>

#include <algorithm>
#include <bit>
#include <map>

#include <semigrid/io/text/spec.hpp>

namespace semigrid::app {
namespace {

using Places = std::vector<PlaceDimension>;

template <class Coordinate>
PlaceDimension dimension(const Topology& topology, std::string name, Coordinate coordinate) {
    PlaceDimension result{std::move(name), std::vector<int>(static_cast<std::size_t>(topology.vertices()))};
    for (int vertex = 0; vertex < topology.vertices(); ++vertex) result.of_vertex[vertex] = coordinate(vertex);
    return result;
}

Places lettered(const Topology& topology) {
    Places places;
    for (std::size_t d = 0; d < topology.coordinates_of(0).size(); ++d) {
        const std::string name = d < 26 ? std::string(1, static_cast<char>('A' + d)) : std::to_string(d + 1);
        places.push_back(dimension(topology, name, [&](int vertex) { return topology.coordinates_of(vertex)[d]; }));
    }
    return places;
}

Places dragonfly(const Topology& topology, const Spec& spec) {
    const auto sizes = spec.sizes(spec.size_words().size());
    const auto per_router = static_cast<int>(sizes.back());
    const auto columns = static_cast<int>(sizes[sizes.size() - 2]);
    const int per_group = topology.nodes / per_router / static_cast<int>(sizes.front());
    const auto router = [&](int v) { return v < topology.nodes ? v / per_router : v - topology.nodes; };
    Places places{dimension(topology, "group", [&](int v) { return router(v) / per_group; })};
    if (sizes.size() == 4)
        places.push_back(dimension(topology, "row", [&](int v) { return router(v) % per_group / columns; }));
    places.push_back(dimension(topology, "router", [&](int v) { return router(v) % columns; }));
    places.push_back(dimension(topology, "node", [&](int v) { return v < topology.nodes ? v % per_router : -1; }));
    return places;
}

/// Each vertex's hops from the nearest node.
std::vector<int> tiers_of(const Topology& topology) {
    std::vector<int> tier(static_cast<std::size_t>(topology.vertices()), -1);
    std::vector<int> queue;
    for (int node = 0; node < topology.nodes; ++node) {
        tier[node] = 0;
        queue.push_back(node);
    }
    for (std::size_t head = 0; head < queue.size(); ++head) {
        for (const int next : topology.neighbours(queue[head])) {
            if (tier[next] >= 0) continue;
            tier[next] = tier[queue[head]] + 1;
            queue.push_back(next);
        }
    }
    return tier;
}

/// The least vertex of each part that holds together without the switches above `top`, or -1 for those.
std::vector<int> subtrees(const Topology& topology, const std::vector<int>& tier, int top) {
    std::vector<int> part(tier.size(), -1);
    for (int root = 0; root < topology.nodes; ++root) {
        if (part[root] >= 0) continue;
        part[root] = root;
        for (std::vector<int> open{root}; !open.empty();) {
            const int vertex = open.back();
            open.pop_back();
            for (const int next : topology.neighbours(vertex)) {
                if (part[next] >= 0 || tier[next] > top || tier[next] == tier[vertex]) continue;
                part[next] = root;
                open.push_back(next);
            }
        }
    }
    return part;
}

/// Each level counts its subtrees from 0 within their parent.
Places tree_levels(const Topology& topology) {
    const std::vector<int> tier = tiers_of(topology);
    const int highest = *std::max_element(tier.begin(), tier.end());
    Places places;
    std::vector<int> parent(tier.size());
    for (int level = std::max(highest - 1, 1); level >= 0; --level) {
        const std::vector<int> part = subtrees(topology, tier, level);
        const std::string name = level == 0   ? "node"
                                 : level == 1 ? "leaf"
                                 : level == 2 ? "pod"
                                              : "level " + std::to_string(level);
        std::map<int, std::map<int, int>> children;
        places.push_back(dimension(topology, name, [&](int vertex) {
            auto& siblings = children[parent[vertex]];
            return part[vertex] < 0 ? -1 : siblings.emplace(part[vertex], siblings.size()).first->second;
        }));
        parent = part;
    }
    return places;
}

Places blocks(const Topology& topology) {
    const int size = 1 << std::bit_width(static_cast<unsigned>(topology.nodes)) / 2;
    return {dimension(topology, "block", [&](int node) { return node / size; }),
            dimension(topology, "node", [&](int node) { return node % size; })};
}

}  // namespace

Places places_of(const Topology& topology) {
    if (topology.is_lattice() || !topology.coordinates.empty()) return lettered(topology);
    if (topology.nodes == topology.vertices()) return blocks(topology);
    const Spec spec(topology.name);
    const bool is_dragonfly = spec.kind() == "dragonfly" && topology.labels.empty();
    return is_dragonfly ? dragonfly(topology, spec) : tree_levels(topology);
}

}  // namespace semigrid::app
