#include <semigrid/algorithms/network/run.hpp>

#include <semigrid/algorithms/network/routing.hpp>
#include <semigrid/primitives/model/network/checks.hpp>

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

Index count_differing_hops(const Traffic& traffic, const std::vector<int>& hops) {
    if (hops.size() != traffic.flows.size()) throw Error("there must be one hop count for each flow");
    Index differing = 0;
    for (std::size_t k = 0; k < hops.size(); ++k) {
        const int recorded = traffic.flows[k].recorded_hops;
        if (recorded >= 0 && recorded != hops[k]) ++differing;
    }
    return differing;
}

}  // namespace semigrid
