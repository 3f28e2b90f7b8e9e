#include <semigrid/primitives/model/network/checks.hpp>

#include <fmt/format.h>

namespace semigrid {

void detail::refuse_hop(const Topology& topology, int from, int to) {
    throw Error(fmt::format("a route goes from {} to {}, which is no link of {}", from, to, topology.name));
}

void require_route(const Topology& topology, const std::vector<int>& route) {
    if (!route.empty() && !topology.has_vertex(route.front()))
        throw Error(fmt::format("a route starts at {}, which is no vertex of {}", route.front(), topology.name));
    for (std::size_t k = 1; k < route.size(); ++k) require_link(topology, route[k - 1], route[k]);
}

void require_route_for_each_flow(const Traffic& traffic, const Routes& routes) {
    if (routes.size() != traffic.flows.size()) throw Error("there must be one route for each flow");
}

void require_sizes(const Traffic& traffic) {
    Index room = Index{1} << 62;
    for (const Flow& flow : traffic.flows) {
        if (flow.bytes < 0)
            throw Error(fmt::format("the flow from rank {} to {} has a negative size", flow.source, flow.destination));
        if (flow.bytes > room) throw Error("the sizes add up to more than the limit of 2^62 bytes");
        room -= flow.bytes;
    }
}

void require_placed(const Topology& topology, const Traffic& traffic, const Mapping& mapping) {
    for (const Flow& flow : traffic.flows) {
        for (const int rank : {flow.source, flow.destination}) {
            if (rank >= 0 && rank < std::ssize(mapping) && mapping[rank] >= 0 && mapping[rank] < topology.nodes)
                continue;
            throw Error(fmt::format("rank {} is on no node of {}", rank, topology.name));
        }
    }
}

void require_flows(const Traffic& traffic, std::span<const Index> positions) {
    for (const Index position : positions) {
        if (position < 0 || position >= std::ssize(traffic.flows))
            throw Error(fmt::format("there is no flow {} among the {}", position, traffic.flows.size()));
    }
}

}  // namespace semigrid
