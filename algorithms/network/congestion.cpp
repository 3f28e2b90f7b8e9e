#include <semigrid/algorithms/network/congestion.hpp>

#include <semigrid/algorithms/network/detail/link_sums.hpp>
#include <semigrid/primitives/model/network/checks.hpp>
#include <semigrid/primitives/primitives.hpp>

namespace semigrid {
namespace {

Index length_of(const std::vector<int>& route) { return std::max<Index>(std::ssize(route) - 1, 0); }

Index heaviest_link_load(const Topology& topology, const std::vector<int>& route, const Congestion& congestion) {
    Index heaviest = 0;
    for (std::size_t k = 1; k < route.size(); ++k)
        heaviest = std::max(heaviest, congestion.link_load[require_link(topology, route[k - 1], route[k])]);
    return heaviest;
}

}  // namespace

Congestion congestion(const Grid& grid, const Topology& topology, const Traffic& traffic, const Routes& routes) {
    require_route_for_each_flow(traffic, routes);
    require_sizes(traffic);
    const Communicator& team = grid.team();
    const std::size_t first = part_begin(routes.size(), team.rank(), team.size());
    const std::size_t count = part_begin(routes.size(), team.rank() + 1, team.size()) - first;
    detail::LinkSums sums(team, topology);
    agree(team, [&] {
        parallel_parts(count, threads_for(count, elementwise_grain),
                       [&](int thread, std::size_t begin, std::size_t end) {
                           for (std::size_t k = first + begin; k < first + end; ++k)
                               sums.add(routes[k], traffic.flows[k].bytes, thread);
                       });
    });
    return sums.finish().congestion;
}

std::vector<Index> measure_routes(RouteMetric metric, const Topology& topology, const Traffic& traffic,
                                  const Routes& routes, const Congestion& congestion) {
    require_route_for_each_flow(traffic, routes);
    if (metric == RouteMetric::load && std::ssize(congestion.link_load) != topology.links())
        throw Error("there must be one load for each link");
    const auto figure_of = [&](std::size_t k) {
        if (metric == RouteMetric::load) return heaviest_link_load(topology, routes[k], congestion);
        if (metric == RouteMetric::length) return length_of(routes[k]);
        if (metric == RouteMetric::bytes) return traffic.flows[k].bytes;
        return traffic.flows[k].bytes * length_of(routes[k]);
    };
    std::vector<Index> figures(routes.size());
    parallel_for(routes.size(), [&](std::size_t k) { figures[k] = figure_of(k); });
    return figures;
}

std::vector<Index> recorded_hop_bytes(const Traffic& traffic) {
    std::vector<Index> hop_bytes;
    Index total = 0;
    for (const Flow& flow : traffic.flows) {
        if (flow.recorded_hops < 0) throw Error("the profile has no hop counts");
        Index product = 0;
        if (__builtin_mul_overflow(flow.bytes, flow.recorded_hops, &product) ||
            __builtin_add_overflow(total, product, &total))
            throw Error("the hop-bytes are beyond 2^63");
        hop_bytes.push_back(product);
    }
    return hop_bytes;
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

std::vector<Index> highest(const std::vector<Index>& figures, Index count) {
    const Layout all(Grid::of_this_rank(), std::ssize(figures));
    const auto ranked = sortperm(SparseVector(View(all, [&](Slot k) { return -figures[k]; })));
    const auto first = ranked.slots().first(std::clamp<Index>(count, 0, all.size()));
    return {first.begin(), first.end()};
}

std::vector<Degree> degrees_of(const Topology& topology, const LinkUse& use) {
    if (std::ssize(use.routes) != topology.links()) throw Error("there must be one count for each link");
    std::vector<Degree> degrees(static_cast<std::size_t>(topology.vertices()));
    for (int from = 0; from < topology.vertices(); ++from) {
        for (int link = topology.link_begin[from]; link < topology.link_begin[from + 1]; ++link) {
            degrees[from].out += use.routes[link];
            degrees[topology.link_end[link]].in += use.routes[link];
        }
    }
    return degrees;
}

}  // namespace semigrid
