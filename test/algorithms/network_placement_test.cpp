// How good the default search's placements are.
#include <set>

#include <semigrid/algorithms/network/remap/remap.hpp>
#include <semigrid/algorithms/network/routing.hpp>
#include <semigrid/io/network/topology.hpp>
#include <semigrid/test/support/helpers.hpp>
#include <semigrid/test/support/network.hpp>

namespace semigrid::test {
namespace {

std::vector<int> shuffled_numbers(Random& random, int count) {
    std::vector<int> numbers(count);
    for (int k = 0; k < count; ++k) {
        numbers[k] = k;
        std::swap(numbers[k], numbers[random.below(k + 1)]);
    }
    return numbers;
}

Traffic traffic_of(const std::map<std::pair<int, int>, Index>& bytes, int ranks) {
    Traffic traffic{{}, ranks};
    for (const auto& [pair, size] : bytes) traffic.flows.push_back({pair.first, pair.second, size});
    return traffic;
}

Index routed_hop_bytes(const Topology& topology, const Traffic& traffic, const Mapping& mapping) {
    const Routes routes = route_traffic(topology, traffic, mapping);
    Index sum = 0;
    for (std::size_t k = 0; k < routes.size(); ++k) sum += traffic.flows[k].bytes * (std::ssize(routes[k]) - 1);
    return sum;
}

TEST_CASE("a shuffled stencil is placed as well as in boxes", "[network]") {
    const Topology topology = open_topology(world(), GENERATE("torus:4x4x4", "fattree:8x8"));
    const auto [box, most_axes] = GENERATE(std::pair(2, 1), std::pair(2, 3), std::pair(3, 1));
    CAPTURE(topology.name, box, most_axes);
    const int side = 4 * box;
    const int ranks = side * side * side;
    Random random(box);
    const std::vector<int> rank = shuffled_numbers(random, ranks);
    const auto rank_at = [&](int x, int y, int z) { return rank[(x % side * side + y % side) * side + z % side]; };
    std::map<std::pair<int, int>, Index> bytes;
    Mapping in_boxes(ranks);
    for (int cell = 0; cell < ranks; ++cell) {
        const int x = cell / side / side;
        const int y = cell / side % side;
        const int z = cell % side;
        in_boxes[rank[cell]] = (x / box * 4 + y / box) * 4 + z / box;
        for (int step = 14; step < 27; ++step) {  // half of the neighbours; the others send to this one
            const std::array d{step / 9 - 1, step / 3 % 3 - 1, step % 3 - 1};
            if (3 - std::ranges::count(d, 0) <= most_axes)
                bytes[{rank[cell], rank_at(x + side + d[0], y + side + d[1], z + side + d[2])}] = 100;
        }
    }
    const Traffic traffic = traffic_of(bytes, ranks);
    const Mapping given = consecutive_mapping(ranks, box * box * box);
    const Mapping found = remap_whole(topology, traffic, given, {.budget = {.steps = 400000}});
    CHECK(std::is_permutation(found.begin(), found.end(), given.begin(), given.end()));
    CHECK(routed_hop_bytes(topology, traffic, found) <= routed_hop_bytes(topology, traffic, in_boxes));
}

TEST_CASE("a search that is out of time still gives a placement, and tells its hop-bytes", "[network]") {
    const Topology topology = open_topology(world(), "torus:16x16x16");
    Random random(1);
    std::map<std::pair<int, int>, Index> bytes;
    for (int k = 0; k < 8 * topology.nodes; ++k) bytes[{k / 8, random.below(1 + random.below(topology.nodes))}] = k + 1;
    const Traffic traffic = traffic_of(bytes, topology.nodes);
    const Mapping given = consecutive_mapping(topology.nodes, 1);
    Index told = 0;
    const Mapping found = remap_whole(topology, traffic, given,
                                      {.budget = {.seconds = 0}, .best_so_far = [&](Index best) { told = best; }});
    CHECK(std::set(found.begin(), found.end()) == std::set(given.begin(), given.end()));
    CHECK(routed_hop_bytes(topology, traffic, found) == told);
    CHECK(told <= routed_hop_bytes(topology, traffic, given));
}

TEST_CASE("no swap of two nodes improves a scattered job, and greedy swaps end no lower", "[network]") {
    const Topology topology = open_topology(world(), GENERATE("fattree:3x4x4", "dragonfly:4x4x3"));
    Random random(GENERATE(1, 2));
    constexpr int nodes = 12;
    constexpr int ranks = 4 * nodes - 2;
    const std::vector<int> scattered = shuffled_numbers(random, topology.nodes);
    Mapping given = consecutive_mapping(ranks, 4);
    for (int& node : given) node = scattered[node];
    std::map<std::pair<int, int>, Index> bytes;
    for (int rank = 0; rank < ranks; ++rank) {
        bytes[{rank, rank ^ 1}] = bytes[{rank, (rank ^ 2) % ranks}] = 500;
        bytes[{rank, static_cast<int>(random.below(ranks))}] = 1 + random.below(300);
    }
    const Traffic traffic = traffic_of(bytes, ranks);
    const auto after_greedy_swaps = [&](Mapping mapping) {
        Index least = routed_hop_bytes(topology, traffic, mapping);
        for (Index before = least + 1; least < std::exchange(before, least);) {
            for (int pair = 0; pair < (nodes - 1) * (nodes - 1); ++pair) {  // of the full nodes
                const int a = scattered[pair / (nodes - 1)];
                const int b = scattered[pair % (nodes - 1)];
                if (a >= b) continue;
                Mapping swapped = mapping;
                for (int& node : swapped) node = node == a || node == b ? a + b - node : node;
                if (const Index cost = routed_hop_bytes(topology, traffic, swapped); cost < least)
                    std::tie(least, mapping) = std::pair(cost, swapped);
            }
        }
        return least;
    };
    const Mapping found = remap_whole(topology, traffic, given, {.budget = {.steps = 100000}});
    const Index cost = routed_hop_bytes(topology, traffic, found);
    CHECK(after_greedy_swaps(found) == cost);
    CHECK(after_greedy_swaps(given) >= cost);
}

}  // namespace
}  // namespace semigrid::test
