#pragma once

#include <semigrid/primitives/model/network/network.hpp>
#include <semigrid/primitives/parallel/communicator.hpp>

namespace semigrid {

/// What each node sends to each node, itself included: a Traffic whose ranks are the topology's nodes, the same on
/// every rank. It is the product MᵀTM, where T(r, s) is the bytes from rank r to rank s, and M(r, n) says that rank r
/// runs on node n. Each rank gives its share of the traffic (see congestion.hpp). Throws if a rank that communicates
/// has no node, a size is negative, or the sizes add up to more than 2^62. Collective.
Traffic node_traffic(const Communicator& comm, const Topology& topology, const Traffic& share, const Mapping& mapping);

}  // namespace semigrid
