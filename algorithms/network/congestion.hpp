// Where a job's bytes go: the measures of Fujiwara et al.'s visual analytics system for MPI communication.
// Each rank gives its share of the traffic T (see primitives/parallel/shares.hpp), and the whole topology and mapping.
// A call that takes a communicator is collective, and throws on all ranks.
#pragma once

#include <cstdint>
#include <string>

#include <semigrid/primitives/containers/dense_vector.hpp>
#include <semigrid/primitives/model/network/network.hpp>

namespace semigrid {

/// The ranks' arrays end to end, as one dense vector. It refers to this rank's.
template <class T>
auto as_vector(const Layout& layout, const std::vector<T>& mine) {
    return View(layout, [&mine](Slot slot) { return mine[slot]; });
}

/// The entries of T, as a dense vector of Flows. It refers to the share.
inline auto flows_of(const Communicator& comm, const Traffic& share) {
    return as_vector(Layout::in_runs(comm, std::ssize(share.flows)), share.flows);
}

/// Each entry of T, scaled by the distance of its ends. `hops` has that for each flow of the share. It refers to both.
inline auto hop_bytes_of(const Communicator& comm, const Traffic& share, const std::vector<int>& hops) {
    auto flows = flows_of(comm, share);
    auto distance = as_vector(flows.layout(), hops);
    const auto scaled = [](const Flow& flow, int length) { return Wide(flow.bytes) * Wide(length); };
    return view(scaled, std::move(flows), std::move(distance));
}

/// Exact, and but for `hops` the same on every rank.
struct Congestion {
    Index bytes = 0;
    Index hop_bytes = 0;
    std::vector<int> hops{};           ///< of each flow of the share
    std::vector<Index> link_load{};    ///< by the topology's link numbers
    std::vector<Index> link_routes{};  ///< how many take each link
    Index max_link_load = 0;
};

/// Of the routes that `for_each_route` gives. Throws as that does, or if a size is negative or a sum passes 2^62.
Congestion congestion(const Communicator& comm, const Topology& topology, const Traffic& share, const Mapping& mapping,
                      const std::string& dimension_order = "", const Routes& known = {});

/// Without the links, for a run with no topology. Throws unless the profile gives each flow's hops.
Congestion recorded_congestion(const Communicator& comm, const Traffic& share);

/// How many flows have other `hops` than the profile gives.
Index count_differing_hops(const Communicator& comm, const Traffic& share, const std::vector<int>& hops);

/// How many routes arrive at a vertex over a link, and how many leave it, passing ones included.
struct Degree {
    Index in = 0;
    Index out = 0;
};

/// Of each vertex, on every rank.
std::vector<Degree> degrees_of(const Communicator& comm, const Topology& topology, const Congestion& congestion);

enum class RouteMetric : std::uint8_t { load, length, bytes, hop_bytes };

/// Some flows of this rank's share, by their positions, each with the figure that it was chosen for.
struct FlowSelection {
    std::vector<Index> flows{};
    std::vector<Index> figures{};
};

/// This rank's part of the highest `percent` of the routes that leave their node. A route's `load` is that of its
/// heaviest link. Throws unless the percentage is from 0 to 100, and the routes and loads fit the share and topology.
FlowSelection top_routes(const Communicator& comm, double percent, RouteMetric metric, const Topology& topology,
                         const Traffic& share, const Routes& routes, const Congestion& congestion);

/// The positions of the `count` highest figures, highest first, and among equals the earliest.
std::vector<Index> highest(const std::vector<Index>& figures, Index count);

}  // namespace semigrid
