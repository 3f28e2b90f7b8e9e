#include <semigrid/algorithms/network/congestion.hpp>

#include <cmath>

#include <semigrid/primitives/primitives.hpp>

namespace semigrid {
namespace {

/// Entry (link, route) counts how often the route takes the link. Each rank enters the routes of its own columns.
Matrix<Index> links_by_routes(const Layout& flows, const Topology& topology, const Routes& routes) {
    MatrixBuilder<Index> builder(Layout(flows.grid(), topology.links()), flows);
    std::vector<Triple<Index>> entries;
    for (Slot slot = 0; slot < static_cast<Slot>(flows.local_size()); ++slot, entries.clear()) {
        const std::vector<int>& route = routes[flows.index(slot)];
        for (std::size_t k = 1; k < route.size(); ++k)
            entries.push_back({topology.link(route[k - 1], route[k]), flows.index(slot), 1});
        builder.add(entries);
    }
    return builder.finish();
}

Index length_of(const std::vector<int>& route) { return std::max<Index>(std::ssize(route) - 1, 0); }

}  // namespace

Congestion congestion(const Grid& grid, const Topology& topology, const Traffic& traffic, const Routes& routes) {
    if (routes.size() != traffic.flows.size()) throw Error("there must be one route for each flow");
    const Indices flow(Layout(grid, std::ssize(routes)));
    const auto bytes = view([&](Index k) { return traffic.flows[k].bytes; }, flow);
    const auto length = view([&](Index k) { return length_of(routes[k]); }, flow);
    if (reduce<Plus>(view([](double b, double l) { return b * l; }, bytes, length)) > 0x1p62)
        throw Error("the hop-bytes are beyond the limit of 2^62");

    const Matrix<Index> incidence = links_by_routes(flow.layout(), topology, routes);
    DenseVector<Index> load(incidence.rows(), 0);
    set(load, spmspv<PlusTimes>(incidence, SparseVector(bytes)));
    const Buffer<Index> all = replicate(load);
    return {reduce<Plus>(bytes),
            reduce<Plus>(view(std::multiplies{}, bytes, length)),
            std::max<Index>(reduce<Max>(load), 0),
            {all.begin(), all.end()}};
}

std::vector<Index> measure_routes(RouteMetric metric, const Topology& topology, const Traffic& traffic,
                                  const Routes& routes, const Congestion& congestion) {
    std::vector<Index> figures(routes.size());
    parallel_for(routes.size(), [&](std::size_t k) {
        const std::vector<int>& route = routes[k];
        if (metric != RouteMetric::load) {
            figures[k] = (metric == RouteMetric::bytes ? 1 : length_of(route)) *
                         (metric == RouteMetric::length ? 1 : traffic.flows[k].bytes);
            return;
        }
        for (std::size_t step = 1; step < route.size(); ++step)
            figures[k] = std::max(figures[k], congestion.link_load[topology.link(route[step - 1], route[step])]);
    });
    return figures;
}

std::vector<Index> highest(const std::vector<Index>& figures, Index count) {
    const Layout all(Grid::of_this_rank(), std::ssize(figures));
    const auto ranked = sortperm(SparseVector(View(all, [&](Slot k) { return -figures[k]; })));
    const auto first = ranked.slots().first(std::clamp<Index>(count, 0, all.size()));
    return {first.begin(), first.end()};
}

std::vector<Index> top_routes(double percent, RouteMetric metric, const Topology& topology, const Traffic& traffic,
                              const Routes& routes, const Congestion& congestion) {
    std::vector<Index> figures = measure_routes(metric, topology, traffic, routes, congestion);
    double leaving = 0;
    for (std::size_t k = 0; k < figures.size(); ++k) routes[k].size() > 1 ? ++leaving : figures[k] = -1;
    return highest(figures, static_cast<Index>(std::ceil(leaving * percent / 100)));
}

std::vector<Degree> route_degrees(const Topology& topology, const Routes& routes) {
    std::vector<Degree> degrees(static_cast<std::size_t>(topology.vertices()));
    for (const std::vector<int>& route : routes) {
        for (std::size_t k = 1; k < route.size(); ++k) {
            ++degrees[route[k - 1]].out;
            ++degrees[route[k]].in;
        }
    }
    return degrees;
}

}  // namespace semigrid
