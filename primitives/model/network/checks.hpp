// Whether a topology, traffic, a mapping and routes belong together. Each check throws an Error that says what is
// wrong. None communicates.
#pragma once

#include <semigrid/primitives/model/network/network.hpp>

namespace semigrid {
namespace detail {
[[noreturn]] void refuse_hop(const Topology& topology, int from, int to);
}

/// The number of the link that a hop takes.
inline int require_link(const Topology& topology, int from, int to) {
    const int link = topology.has_vertex(from) ? topology.link(from, to) : -1;
    if (link < 0) detail::refuse_hop(topology, from, to);
    return link;
}

/// Each hop is a link.
void require_route(const Topology& topology, const std::vector<int>& route);

void require_route_for_each_flow(const Traffic& traffic, const Routes& routes);

/// No flow has negative bytes, and together they have at most 2^62.
void require_sizes(const Traffic& traffic);

/// Every rank that communicates is on a node.
void require_placed(const Topology& topology, const Traffic& traffic, const Mapping& mapping);

/// Each of `positions` is that of a flow.
void require_flows(const Traffic& traffic, std::span<const Index> positions);

}  // namespace semigrid
