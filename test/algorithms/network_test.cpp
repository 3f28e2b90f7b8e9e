#include <semigrid/algorithms/network/remap/quadratic_assignment.hpp>
#include <semigrid/algorithms/network/remap/remap.hpp>
#include <semigrid/algorithms/network/reroute.hpp>
#include <semigrid/algorithms/network/routing.hpp>
#include <semigrid/io/network/topology.hpp>
#include <semigrid/test/support/helpers.hpp>
#include <semigrid/test/support/network.hpp>

namespace semigrid::test {
namespace {

Traffic random_traffic(Random& random, int ranks, Index pairs) {
    Traffic traffic{{}, ranks};
    for (const auto& [pair, bytes] : random_entries<Index>(random, ranks * ranks, pairs, 100)) {
        traffic.flows.push_back({static_cast<int>(pair / ranks), static_cast<int>(pair % ranks), bytes});
    }
    return traffic;
}

Index hop_bytes(const Topology& topology, const Traffic& traffic, const Mapping& mapping) {
    Index sum = 0;
    for (const Flow& flow : traffic.flows)
        sum += flow.bytes * hops_from(topology, mapping[flow.source])[mapping[flow.destination]];
    return sum;
}

/// Every walk within the limits.
void all_costs(const Topology& topology, const std::vector<Index>& load, int at, int goal, RouteCost so_far,
               RouteCost limit, std::vector<RouteCost>& found) {
    if (so_far.length > limit.length || so_far.load > limit.load) return;
    if (at == goal) return found.push_back(so_far);
    if (so_far.length > 0 && !topology.forwards(at)) return;
    for (const int next : topology.neighbours(at)) {
        all_costs(topology, load, next, goal, {so_far.length + 1, std::max(so_far.load, load[topology.link(at, next)])},
                  limit, found);
    }
}

TEST_CASE("routes are shortest, loads add up, and each rerouting is the brute-force optimum") {
    const Topology topology =
        open_topology(world(), GENERATE("torus:4x3mx2", "dragonfly:3x2x2x1", "fattree:2x2x2,up=2"));
    const Minimize criterion = GENERATE(Minimize::load, Minimize::length);
    Random random(topology.links());
    const Traffic traffic = random_traffic(random, 2 * topology.nodes, 40);
    const Mapping mapping = consecutive_mapping(traffic.ranks, 2);
    Routes routes = route_traffic(topology, traffic, mapping);
    const Congestion given = congestion(alone(), topology, traffic, mapping, "", routes);
    CHECK(given.hop_bytes == hop_bytes(topology, traffic, mapping));
    CHECK(given.hop_bytes == std::accumulate(given.link_load.begin(), given.link_load.end(), Index{0}));

    Rerouter rerouter(topology, given.link_load);
    const auto rank = [&](RouteCost c) {
        return criterion == Minimize::load ? std::pair(c.load, c.length) : std::pair(c.length, c.load);
    };
    for (std::size_t k = 0; k < 2 * routes.size(); ++k) {
        std::vector<int>& route = routes[k / 2];
        if (route.size() == 1) continue;
        const Index bytes = traffic.flows[k / 2].bytes;
        const int slack = static_cast<int>(random.below(3));
        std::vector<Index> load(rerouter.link_load().begin(), rerouter.link_load().end());
        RouteCost limit{std::ssize(route) - 1 + slack, 0};
        for (std::size_t step = 1; step < route.size(); ++step)
            limit.load = std::max(limit.load, load[topology.link(route[step - 1], route[step])] -= bytes);
        std::vector<RouteCost> costs;
        all_costs(topology, load, route.front(), route.back(), {0, 0}, limit, costs);
        const RouteCost best =
            *std::min_element(costs.begin(), costs.end(), [&](RouteCost a, RouteCost b) { return rank(a) < rank(b); });
        CHECK(rank(rerouter.improve(route, bytes, criterion, slack).after) == rank({best.length, best.load + bytes}));
    }
    const Congestion after = congestion(alone(), topology, traffic, mapping, "", routes);
    CHECK(std::equal(after.link_load.begin(), after.link_load.end(), rerouter.link_load().begin()));
    CHECK(after.max_link_load <= given.max_link_load);
}

TEST_CASE("searches in a machine's graph give a plain search's hops") {
    // Nodes 0 and 1 are joined directly, 2 has two switches, and 4 hangs on a node alone.
    Topology fabric{"fabric", 5};
    fabric.connect(9, {{0, 1}, {1, 5}, {2, 5}, {2, 7}, {5, 6}, {6, 8}, {8, 7}, {3, 7}, {3, 4}});
    const std::string spec = GENERATE("", "torus:5x2x3m", "torus:7", "dragonfly:3x2x2x1", "fattree:2x2x3,up=2");
    const Topology topology = spec.empty() ? fabric : open_topology(world(), spec);
    HopSearch search(topology);
    for (int root = 0; root < topology.vertices(); ++root) {
        const std::vector<int> expected = hops_from(topology, root);
        std::vector<int> found(topology.vertices());
        search.start_at(root);
        for (int vertex = 0; vertex < topology.vertices(); ++vertex) found[vertex] = search.hops_to(vertex);
        CHECK(found == expected);
    }
    CHECK_THROWS_AS(search.start_at(topology.vertices()), Error);
}

TEST_CASE("the box of a lattice gives the route that the search of its graph gives") {
    const Topology lattice = open_topology(world(), GENERATE("torus:4x6x2", "torus:5x1x4mx3", "mesh:7x2", "torus:8"));
    Topology graph = lattice;
    graph.dimensions.clear();
    Random random(lattice.links());
    const Traffic traffic = random_traffic(random, lattice.nodes, 60);
    const Mapping mapping = consecutive_mapping(traffic.ranks, 1);
    const Congestion given = congestion(alone(), lattice, traffic, mapping);
    Rerouter by_box(lattice, given.link_load);
    Rerouter by_search(graph, given.link_load);
    Routes routes = route_traffic(lattice, traffic, mapping);
    for (std::size_t k = 0; k < routes.size(); ++k) {
        std::vector<int> searched = routes[k];
        by_search.improve(searched, traffic.flows[k].bytes, Minimize::load);
        by_box.improve(routes[k], traffic.flows[k].bytes, Minimize::load);
        CHECK(routes[k] == searched);
    }
    CHECK(routes != route_traffic(lattice, traffic, mapping));
}

TEST_CASE("the assignment solver finds the optimum of an unsymmetric problem with a diagonal") {
    Random random(7);
    const AssignmentProblem problem{7, random_values<double>(random, 49, 20), random_values<double>(random, 49, 20)};
    std::vector<int> place{0, 1, 2, 3, 4, 5, 6};
    double least = problem.cost(place);
    while (std::next_permutation(place.begin(), place.end())) least = std::min(least, problem.cost(place));
    CHECK(problem.cost(solve_assignment(world(), problem, {.steps = 5000})) == least);
}

TEST_CASE("remapping keeps each node's count, gains, and repeats on any ranks and threads") {
    const Topology topology = open_topology(world(), GENERATE("mesh:3x3", "fattree:3x3"));
    Random random(3);
    const Traffic traffic = random_traffic(random, 23, 60);
    const Mapping given = consecutive_mapping(23, 3);
    for (const RemapMethod method :
         {RemapMethod::anneal, RemapMethod::memetic, RemapMethod::exact, RemapMethod::random}) {
        CAPTURE(method);
        const RemapOptions options{method, {.steps = 100000}, {5, 40}};
        const Mapping found = remap_whole(topology, traffic, given, options);
        CHECK(std::is_permutation(found.begin(), found.end(), given.begin(), given.end()));
        CHECK(hop_bytes(topology, traffic, found) < hop_bytes(topology, traffic, given));
        on_one_and_many_threads([&] { CHECK(remap(MPI_COMM_SELF, topology, traffic, given, options) == found); });
    }
}

TEST_CASE("with every node selected, the exact search and annealing find the optimum") {
    const Topology topology = open_topology(world(), "mesh:3x2");
    Random random(9);
    const Traffic traffic = random_traffic(random, 6, 20);
    Mapping mapping = consecutive_mapping(6, 1);
    Index least = hop_bytes(topology, traffic, mapping);
    while (std::next_permutation(mapping.begin(), mapping.end()))
        least = std::min(least, hop_bytes(topology, traffic, mapping));
    std::vector<Index> all(traffic.flows.size());
    std::iota(all.begin(), all.end(), 0);
    for (const RemapMethod method : {RemapMethod::exact, RemapMethod::anneal}) {
        CHECK(hop_bytes(topology, traffic, remap_whole(topology, traffic, mapping, {method, {.steps = 100000}, all})) ==
              least);
    }
}

}  // namespace
}  // namespace semigrid::test
