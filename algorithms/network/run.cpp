#include <semigrid/algorithms/network/run.hpp>

#include <semigrid/algorithms/network/routing.hpp>
#include <semigrid/primitives/model/network_checks.hpp>

namespace semigrid {
namespace {

Index count_leaving_their_node(const Routes& routes) {
    return std::ranges::count_if(routes, [](const std::vector<int>& route) { return route.size() > 1; });
}

}  // namespace

void route_run(NetworkRun& run, const std::string& dimension_order) {
    if (!run.topology) return;
    const Index known = count_leaving_their_node(run.routes);
    run.routes = route_traffic(*run.topology, run.traffic, run.mapping, dimension_order, std::move(run.routes));
    run.modelled_routes += count_leaving_their_node(run.routes) - known;
}

Congestion congestion_of(const Grid& grid, const NetworkRun& run) {
    if (run.topology) return congestion(grid, *run.topology, run.traffic, run.routes);
    require_sizes(run.traffic);
    Congestion sums;
    for (const Flow& flow : run.traffic.flows) sums.bytes += flow.bytes;
    return sums;
}

Index count_differing_hops(const NetworkRun& run) {
    if (!run.topology) return 0;
    require_route_for_each_flow(run.traffic, run.routes);
    Index differing = 0;
    for (std::size_t k = 0; k < run.routes.size(); ++k) {
        const int recorded = run.traffic.flows[k].recorded_hops;
        if (recorded >= 0 && recorded != std::ssize(run.routes[k]) - 1) ++differing;
    }
    return differing;
}

}  // namespace semigrid
