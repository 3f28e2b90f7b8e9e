// The routes that a machine gives to a job's traffic.
#pragma once

#include <functional>
#include <span>
#include <string>

#include <semigrid/primitives/model/network/network.hpp>

namespace semigrid {

/// Gets one of the traffic's own flows, and the vertices that it passes. They last until the call returns.
using RouteVisitor = std::function<void(const Flow& flow, std::span<const int> route)>;

/// Shows `visit` each flow's route, from several threads at once and in no set order. It takes those that `known` has,
/// and on a lattice finishes them if they stop short.
///
/// On a lattice it corrects one dimension at a time, in `dimension_order` ("DBACE"; A is the first, and by default they
/// go in turn), the shorter way round. If both ways are as long, it goes up from an even coordinate and down from an
/// odd one, as Blue Gene/Q does. Elsewhere it takes a shortest path, spreading the destinations over equal choices: a
/// model, since such machines route adaptively.
///
/// Throws if the order is wrong, a rank has no node, a known route takes a link that is not there, or no path exists.
/// It does not communicate.
void for_each_route(const Topology& topology, const Traffic& traffic, const Mapping& mapping, const RouteVisitor& visit,
                    const std::string& dimension_order = "", const Routes& known = {});

/// The same routes, kept.
Routes route_traffic(const Topology& topology, const Traffic& traffic, const Mapping& mapping,
                     const std::string& dimension_order = "", const Routes& known = {});

/// The hops between two coordinates of one dimension.
inline int hops_along(const Topology::Dimension& dimension, int from, int to) {
    const int direct = std::abs(from - to);
    return dimension.wraps ? std::min(direct, dimension.size - direct) : direct;
}

}  // namespace semigrid
