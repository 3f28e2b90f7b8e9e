// Routing and summing a whole run.
#pragma once

#include <string>

#include <semigrid/algorithms/network/congestion.hpp>
#include <semigrid/primitives/model/network/run.hpp>

namespace semigrid {

/// Gives every flow its route by `route_traffic`, keeping the recorded ones, and counts the others in
/// `modelled_routes`. A run with no topology stays as it is. Throws as `route_traffic` does, and the run's routes are
/// then lost. It does not communicate.
void route_run(NetworkRun& run, const std::string& dimension_order = "");

/// Of a routed run. Without a topology, only the bytes are summed. Throws as `congestion` does. Collective.
Congestion congestion_of(const Grid& grid, const NetworkRun& run);

/// How many flows have other `hops` than the profile gives. Any suggest that the topology or the ranks a node are not
/// those of the recording. Throws unless there is a count for each flow. It does not communicate.
Index count_differing_hops(const Traffic& traffic, const std::vector<int>& hops);

}  // namespace semigrid
