#include <semigrid/algorithms/network/congestion.hpp>

#include <cmath>

#include <semigrid/algorithms/network/routing.hpp>
#include <semigrid/primitives/model/network/checks.hpp>
#include <semigrid/primitives/primitives.hpp>

namespace semigrid {
namespace {

/// What crosses a link. Unsigned, so that a sum past the limit wraps harmlessly until it is refused.
struct Crossing {
    std::uint64_t bytes;
    Index routes;

    static Crossing identity() { return {0, 0}; }
    static Crossing add(Crossing a, Crossing b) { return {a.bytes + b.bytes, a.routes + b.routes}; }
};

struct AddDegrees {
    static Degree identity() { return {}; }
    static Degree add(Degree a, Degree b) { return {a.in + b.in, a.out + b.out}; }
};

template <Dense Y>
Index total_within_limit(const Y& y, const char* otherwise) {
    const Wide total = reduce<Plus>(y);
    if (total > Wide{1} << 62) throw Error(otherwise);
    return static_cast<Index>(total);
}

/// Bytes and hop-bytes are each a REDUCE of T.
Congestion with_totals(const Communicator& comm, const Traffic& share, std::vector<int> hops) {
    const Index bytes =
        total_within_limit(view([](const Flow& flow) { return Wide(flow.bytes); }, flows_of(comm, share)),
                           "the sizes add up to more than the limit of 2^62 bytes");
    const Index hop_bytes =
        total_within_limit(hop_bytes_of(comm, share, hops), "the hop-bytes are beyond the limit of 2^62");
    return {bytes, hop_bytes, std::move(hops)};
}

Index heaviest_link_load(const Topology& topology, const std::vector<int>& route, const Congestion& congestion) {
    Index heaviest = 0;
    for (std::size_t k = 1; k < route.size(); ++k)
        heaviest = std::max(heaviest, congestion.link_load[require_link(topology, route[k - 1], route[k])]);
    return heaviest;
}

}  // namespace

/// The links' loads are a REDUCE by key, with a term for each hop.
Congestion congestion(const Communicator& comm, const Topology& topology, const Traffic& share, const Mapping& mapping,
                      const std::string& dimension_order, const Routes& known) {
    ReduceByKey<Crossing, Crossing> by_link(comm, topology.links());
    std::vector<int> hops;
    const auto add_hops = [&](const Flow& flow, std::span<const int> route) {
        hops[share.position_of(flow)] = static_cast<int>(route.size()) - 1;
        by_link.add(route.subspan(1), [&, from = route.front()](int to) mutable {
            return Indexed<Crossing>{{static_cast<std::uint64_t>(flow.bytes), 1},
                                     require_link(topology, std::exchange(from, to), to)};
        });
    };
    agree(comm, [&] {
        require_sizes(share);
        hops.resize(share.flows.size());
        for_each_route(topology, share, mapping, add_hops, dimension_order, known);
    });
    Congestion found = with_totals(comm, share, std::move(hops));
    found.link_load = found.link_routes = std::vector<Index>(topology.links());
    for (const auto& [crossing, link] : by_link.finish_on_all()) {
        found.link_load[link] = static_cast<Index>(crossing.bytes);
        found.link_routes[link] = crossing.routes;
        found.max_link_load = std::max(found.max_link_load, found.link_load[link]);
    }
    return found;
}

Congestion recorded_congestion(const Communicator& comm, const Traffic& share) {
    std::vector<int> hops(share.flows.size());
    agree(comm, [&] {
        require_sizes(share);
        std::ranges::transform(share.flows, hops.begin(), &Flow::recorded_hops);
        if (std::ranges::any_of(hops, [](int count) { return count < 0; }))
            throw Error("the profile has no hop counts");
    });
    return with_totals(comm, share, std::move(hops));
}

Index count_differing_hops(const Communicator& comm, const Traffic& share, const std::vector<int>& hops) {
    const auto flows = flows_of(comm, share);
    const auto differs = [](const Flow& flow, int count) {
        return flow.recorded_hops >= 0 && flow.recorded_hops != count;
    };
    return reduce<Plus>(view(differs, flows, as_vector(flows.layout(), hops)));
}

/// The hops are summed by link already, so a REDUCE by key takes each link's to its two ends.
std::vector<Degree> degrees_of(const Communicator& comm, const Topology& topology, const Congestion& congestion) {
    const std::vector<Index>& routes = congestion.link_routes;
    if (std::ssize(routes) != topology.links()) throw Error("there must be one count for each link");
    ReduceByKey<AddDegrees, Degree> by_vertex(comm, topology.vertices());
    std::vector<Indexed<Degree>> ends;
    for (int from = comm.rank(); from < topology.vertices(); from += comm.size()) {
        ends.clear();
        for (int link = topology.link_begin[from]; link < topology.link_begin[from + 1]; ++link) {
            ends.push_back({{.out = routes[link]}, from});
            ends.push_back({{.in = routes[link]}, topology.link_end[link]});
        }
        by_vertex.add(ends);
    }
    std::vector<Degree> degrees(static_cast<std::size_t>(topology.vertices()));
    for (const auto& [degree, vertex] : by_vertex.finish_on_all()) degrees[vertex] = degree;
    return degrees;
}

FlowSelection top_routes(const Communicator& comm, double percent, RouteMetric metric, const Topology& topology,
                         const Traffic& share, const Routes& routes, const Congestion& congestion) {
    if (!(percent >= 0 && percent <= 100)) throw Error("the percentage of routes must be from 0 to 100");
    constexpr Index stays_on_its_node = -1;
    const auto figure_of = [&](Slot flow) {
        const Index length = std::ssize(routes[flow]) - 1;
        if (length < 1) return stays_on_its_node;
        if (metric == RouteMetric::load) return heaviest_link_load(topology, routes[flow], congestion);
        return metric == RouteMetric::length ? length
                                             : share.flows[flow].bytes * (metric == RouteMetric::bytes ? 1 : length);
    };
    DenseVector<Index> figure(flows_of(comm, share).layout());
    agree(comm, [&] {
        require_route_for_each_flow(share, routes);
        if (std::ssize(congestion.link_load) != topology.links()) throw Error("there must be one load for each link");
        figure = DenseVector(View(figure.layout(), figure_of));
    });
    const Index leaving = reduce<Plus>(view([](Index own) { return own != stays_on_its_node; }, figure));
    const auto top =
        select_greatest(figure, static_cast<Index>(std::ceil(static_cast<double>(leaving) * percent / 100)));
    return {{top.slots().begin(), top.slots().end()}, {top.values().begin(), top.values().end()}};
}

std::vector<Index> highest(const std::vector<Index>& figures, Index count) {
    const Layout all(Grid::of_this_thread(), std::ssize(figures));
    const auto ranked = sortperm(transform(select_greatest(as_vector(all, figures), count), std::negate{}));
    return {ranked.slots().begin(), ranked.slots().end()};
}

}  // namespace semigrid
