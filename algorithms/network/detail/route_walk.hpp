#pragma once

#include <functional>
#include <span>
#include <string>

#include <semigrid/primitives/model/network/network.hpp>

namespace semigrid::detail {

/// `route` lasts until the call returns. `thread` is below max_threads().
using RouteVisitor = std::function<void(std::size_t flow, std::span<const int> route, int thread)>;

/// Shows `visit` each route that `route_traffic` gives, and keeps none. Several threads call it at once, in no set
/// order. `known` may have fewer routes than there are flows. Throws as `route_traffic` does.
void for_each_route(const Topology& topology, const Traffic& traffic, const Mapping& mapping,
                    const std::string& dimension_order, const Routes& known, const RouteVisitor& visit);

}  // namespace semigrid::detail
