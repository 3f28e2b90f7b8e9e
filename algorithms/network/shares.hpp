// Routing, summing, selecting and rerouting where each rank holds only its share of the traffic (see
// primitives/parallel/shares.hpp). Every rank has the topology, the mapping and the links' loads. Everything is
// collective, and throws on all ranks.
#pragma once

#include <memory>
#include <string>

#include <semigrid/algorithms/network/congestion.hpp>
#include <semigrid/algorithms/network/reroute.hpp>

namespace semigrid {
namespace detail {
class LinkSums;
}

/// Routes a share as `route_traffic` would, and keeps only the lengths and the sums. It refers to the topology.
class ShareRouter {
public:
    ShareRouter(const Communicator& comm, const Topology& topology, const Traffic& share, const Mapping& mapping,
                const std::string& dimension_order = "", const Routes& known = {});

    /// Of each flow of the share. Not collective.
    std::vector<int>& hops() { return hops_; }

    /// Over all shares. Call it once.
    LinkUse sum();

private:
    std::shared_ptr<detail::LinkSums> sums_;
    std::vector<int> hops_;
};

/// The positions in this rank's `figures` of those that are among the `count` highest of all ranks', ascending. Among
/// equals, the earliest count.
std::vector<Index> highest_of_shares(const Communicator& comm, const std::vector<Index>& figures, Index count);

/// Some flows of this rank's share, by ascending position, each with the figure that it was chosen for.
struct FlowSelection {
    std::vector<Index> flows{};
    std::vector<Index> figures{};
};

/// This rank's part of the highest `percent` of the routes that leave their node. Throws unless that is 0 to 100.
FlowSelection top_routes(const Communicator& comm, double percent, RouteMetric metric, const Topology& topology,
                         const Traffic& share, const Routes& routes, const Congestion& congestion);

/// `reroute_in_turn`, which changes the share's routes. Each route depends on the last, so every rank gets the selected
/// ones, and those alone, and takes the same steps. It gives all their changes.
std::vector<RouteChange> reroute(const Communicator& comm, const Topology& topology, const Traffic& share,
                                 Routes& routes, const Congestion& congestion, const FlowSelection& selected,
                                 Minimize criterion, int slack = 0, const RerouteProgress& progress = {});

}  // namespace semigrid
