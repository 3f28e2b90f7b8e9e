// Each rank's share of the traffic gives what the whole does.
#include <semigrid/algorithms/network/node_traffic.hpp>
#include <semigrid/algorithms/network/remap/remap.hpp>
#include <semigrid/algorithms/network/reroute.hpp>
#include <semigrid/algorithms/network/routing.hpp>
#include <semigrid/io/network/profile.hpp>
#include <semigrid/io/network/topology.hpp>
#include <semigrid/primitives/parallel/shares.hpp>
#include <semigrid/primitives/primitives.hpp>
#include <semigrid/test/support/network.hpp>
#include <semigrid/test/support/scratch.hpp>

namespace semigrid::test {
namespace {

TEST_CASE("shares of a profile are read, summed, ranked, rerouted and remapped as the whole is", "[network]") {
    const Topology topology = open_topology(world(), GENERATE("torus:4x3", "fattree:2x2x3,up=2"));
    const int lines = GENERATE(3, 200);  // three leave some ranks with nothing
    Random random(lines);
    std::map<std::pair<int, int>, Index> bytes{{{23, 0}, 1}};
    std::string text = "23 0 1\n";
    for (int line = 1; line < lines; ++line) {
        const std::pair pair(static_cast<int>(random.below(24)), static_cast<int>(random.below(24)));
        const auto size = static_cast<Index>(random.below(4));  // so that many are equal
        bytes[pair] += size;
        text += std::to_string(pair.first) + " " + std::to_string(pair.second) + " " + std::to_string(size) + "\n";
    }
    const Scratch scratch;
    const Traffic share = read_profile(world(), scratch.write("profile.txt", text));
    const Traffic whole = join_shares(world(), share);
    std::vector<std::pair<const std::pair<int, int>, Index>> read;
    for (const Flow& flow : whole.flows) read.push_back({{flow.source, flow.destination}, flow.bytes});
    REQUIRE(std::ranges::equal(read, bytes));
    CHECK(std::ranges::all_of(share.flows, [&](const Flow& flow) {
        return flow.source / ((24 + world().size() - 1) / world().size()) == world().rank();
    }));

    const Mapping mapping = consecutive_mapping(24, 2);
    Routes routes = route_traffic(topology, whole, mapping);
    std::vector<Index> load(topology.links());
    for (std::size_t k = 0; k < routes.size(); ++k) {
        for (std::size_t hop = 1; hop < routes[k].size(); ++hop)
            load[topology.link(routes[k][hop - 1], routes[k][hop])] += whole.flows[k].bytes;
    }
    Congestion use;
    on_one_and_many_threads([&] {
        use = congestion(world(), topology, share, mapping);
        CHECK(use.link_load == load);
    });
    std::vector<Degree> degrees(topology.vertices());
    for (const std::vector<int>& route : routes) {
        for (std::size_t hop = 1; hop < route.size(); ++hop) {
            ++degrees[route[hop - 1]].out;
            ++degrees[route[hop]].in;
        }
    }
    CHECK(std::ranges::equal(degrees_of(world(), topology, use), degrees,
                             [](Degree a, Degree b) { return a.in == b.in && a.out == b.out; }));

    // The two measures that the guide composes.
    Index of_first_ranks = 0;
    std::map<Index, Index> through_switch;
    for (std::size_t k = 0; k < routes.size(); ++k) {
        if (whole.flows[k].source < 10) of_first_ranks += whole.flows[k].bytes * (std::ssize(routes[k]) - 1);
        for (const int vertex : routes[k]) {
            if (vertex >= topology.nodes) through_switch[vertex] += whole.flows[k].bytes;
        }
    }
    const auto is_chosen = [](Wide, const Flow& flow) { return flow.source < 10; };
    CHECK(static_cast<Index>(reduce<Plus>(select_if(hop_bytes_of(world(), share, use.hops), is_chosen,
                                                    flows_of(world(), share)))) == of_first_ranks);
    ReduceByKey<Plus, Index> through(world(), topology.vertices());
    for_each_route(topology, share, mapping, [&](const Flow& flow, std::span<const int> route) {
        through.add(route, [&](int vertex) { return Indexed<Index>{flow.bytes, vertex}; });
    });
    for (const auto& [sum, vertex] : through.finish_on_all()) {
        if (vertex >= topology.nodes) CHECK(sum == through_switch.extract(vertex).mapped());
    }
    CHECK(through_switch.empty());

    Routes my_routes = route_traffic(topology, share, mapping);
    const FlowSelection mine = top_routes(world(), 40, RouteMetric::bytes, topology, share, my_routes, use);
    std::vector<Index> selected;
    for (Index flow = 0; flow < std::ssize(routes); ++flow) {
        if (routes[flow].size() > 1) selected.push_back(flow);
    }
    std::ranges::stable_sort(selected, std::greater{}, [&](Index flow) { return whole.flows[flow].bytes; });
    selected.resize((2 * selected.size() + 4) / 5);
    reroute(alone(), topology, whole, routes, use, {selected, std::vector<Index>(selected.size())}, {.slack = 2});
    CHECK(reroute(world(), topology, share, my_routes, use, mine, {.slack = 2}).size() == selected.size());
    CHECK(join_shares(world(), my_routes) == routes);

    const SearchBudget budget{.steps = 2000};
    CHECK(remap(world(), topology, share, mapping, {RemapMethod::random, budget, mine.flows}) ==
          remap(MPI_COMM_SELF, topology, whole, mapping, {RemapMethod::random, budget, selected}));
}

TEST_CASE("the traffic between nodes is the sum over their ranks' pairs", "[network]") {
    const Topology topology = open_topology(world(), "fattree:2x2x3,up=2");
    const int ranks = GENERATE(1, 5, 300);
    const int pairs = GENERATE(0, 2, 900);
    Random random(ranks + pairs);
    Mapping mapping(ranks);
    for (int& node : mapping) node = static_cast<int>(random.below(topology.nodes));
    Traffic share{{}, ranks};
    std::map<std::pair<int, int>, Index> expected;
    for (int k = 0; k < pairs; ++k) {
        const Flow flow{static_cast<int>(random.below(ranks)), static_cast<int>(random.below(ranks)),
                        static_cast<Index>(random.below(3)) << 50};
        expected[{mapping[flow.source], mapping[flow.destination]}] += flow.bytes;
        if (k % world().size() == world().rank()) share.flows.push_back(flow);
    }
    const Traffic between = node_traffic(world(), topology, share, mapping);
    std::vector<std::pair<const std::pair<int, int>, Index>> found;
    for (const Flow& flow : between.flows) found.push_back({{flow.source, flow.destination}, flow.bytes});
    CHECK(std::ranges::equal(found, expected));
    CHECK(between.ranks == topology.nodes);
    CHECK_THROWS_AS(node_traffic(world(), topology, {{{0, ranks, 1}}, ranks + 1}, mapping), Error);
}

}  // namespace
}  // namespace semigrid::test
