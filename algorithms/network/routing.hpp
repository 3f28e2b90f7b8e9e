// The routes that a machine gives to a job's traffic.
#pragma once

#include <string>

#include <semigrid/primitives/model/network/network.hpp>

namespace semigrid {

/// Fills in each flow's route that `known` lacks, and on a lattice finishes those that stop short.
///
/// On a lattice it corrects one dimension at a time, in `dimension_order` ("DBACE"; A is the first, and by default they
/// go in turn), the shorter way round. If both ways are as long, it goes up from an even coordinate and down from an
/// odd one, as Blue Gene/Q does. Elsewhere it takes a shortest path, spreading the destinations over equal choices: a
/// model, since such machines route adaptively.
///
/// Throws if the order is wrong, a rank has no node, a known route takes a link that is not there, or no path exists.
/// It does not communicate.
Routes route_traffic(const Topology& topology, const Traffic& traffic, const Mapping& mapping,
                     const std::string& dimension_order = "", Routes known = {});

/// The hops between two coordinates of one dimension.
inline int hops_along(const Topology::Dimension& dimension, int from, int to) {
    const int direct = std::abs(from - to);
    return dimension.wraps ? std::min(direct, dimension.size - direct) : direct;
}

}  // namespace semigrid
