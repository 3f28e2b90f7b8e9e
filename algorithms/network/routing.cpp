#include <semigrid/algorithms/network/routing.hpp>

#include <semigrid/algorithms/network/detail/route_walk.hpp>

namespace semigrid {

Routes route_traffic(const Topology& topology, const Traffic& traffic, const Mapping& mapping,
                     const std::string& dimension_order, Routes known) {  // NOLINT(*-unnecessary-value-param)
    Routes routes(traffic.flows.size());
    detail::for_each_route(topology, traffic, mapping, dimension_order, known,
                           [&](std::size_t flow, std::span<const int> route, int /*thread*/) {
                               routes[flow].assign(route.begin(), route.end());
                           });
    return routes;
}

}  // namespace semigrid
