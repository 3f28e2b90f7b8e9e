// Where a job's bytes go: the measures of Fujiwara et al.'s visual analytics system for MPI communication.
// Only `congestion` communicates. All throw if the routes or loads that they read do not fit the traffic and topology.
#pragma once

#include <cstdint>

#include <semigrid/primitives/model/network/network.hpp>
#include <semigrid/primitives/parallel/grid.hpp>

namespace semigrid {

/// Exact, and the same on every rank.
struct Congestion {
    Index bytes = 0;
    Index hop_bytes = 0;
    Index max_link_load = 0;
    std::vector<Index> link_load{};  ///< by the topology's link numbers
};

/// The loads, and how many routes take each link.
struct LinkUse {
    Congestion congestion{};
    std::vector<Index> routes{};
};

/// The loads are a REDUCE by key, with the link as the key and a term for each hop; each rank takes some of the routes.
/// Throws if a route takes a link that is not there, a size is negative, or a sum passes 2^62. Collective.
Congestion congestion(const Grid& grid, const Topology& topology, const Traffic& traffic, const Routes& routes);

enum class RouteMetric : std::uint8_t { load, length, bytes, hop_bytes };

/// Each route's figure; its `load` is that of its heaviest link.
std::vector<Index> measure_routes(RouteMetric metric, const Topology& topology, const Traffic& traffic,
                                  const Routes& routes, const Congestion& congestion);

/// Each flow's bytes times the hops that the profile gives, for a run with no topology. Throws if a flow has no hop
/// count, or the sum passes 2^63.
std::vector<Index> recorded_hop_bytes(const Traffic& traffic);

/// How many flows have other `hops` than the profile gives. Throws unless there is a count for each flow.
Index count_differing_hops(const Traffic& traffic, const std::vector<int>& hops);

/// The positions of the `count` highest figures, highest first, and among equals the earliest. By SORTPERM.
std::vector<Index> highest(const std::vector<Index>& figures, Index count);

/// How many routes arrive at each vertex over a link, and how many leave it, passing ones included.
struct Degree {
    Index in = 0;
    Index out = 0;
};
std::vector<Degree> degrees_of(const Topology& topology, const LinkUse& use);

}  // namespace semigrid
