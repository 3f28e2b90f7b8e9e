// The routes that a machine gives to a job's traffic.
#pragma once

#include <string>

#include <semigrid/primitives/model/network.hpp>

namespace semigrid {

/// Fills in each flow's route that `known` lacks, and on a lattice finishes those that stop short.
///
/// On a lattice it corrects one dimension at a time, in `dimension_order` ("DBACE"; A is the first, and by default they
/// go in turn), the shorter way round. If both ways are as long, it goes up from an even coordinate and down from an
/// odd one, as Blue Gene/Q does. Elsewhere it takes a shortest path, spreading the destinations over equal choices: a
/// model, since such machines route adaptively.
///
/// Throws if the order is wrong, a rank has no node, or no path exists. It does not communicate.
Routes route_traffic(const Topology& topology, const Traffic& traffic, const Mapping& mapping,
                     const std::string& dimension_order = "", Routes known = {});

/// Rank r on node r / ranks_per_node.
Mapping consecutive_mapping(int ranks, int ranks_per_node);

/// The hops between two coordinates of one dimension.
inline int hops_along(const Topology::Dimension& dimension, int from, int to) {
    const int direct = std::abs(from - to);
    return dimension.wraps ? std::min(direct, dimension.size - direct) : direct;
}

namespace detail {

/// Throws unless every rank that communicates is on a node of the topology.
void require_placed(const Topology& topology, const Traffic& traffic, const Mapping& mapping);

}  // namespace detail
}  // namespace semigrid
