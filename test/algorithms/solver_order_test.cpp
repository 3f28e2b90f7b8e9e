// Nodes, starts and local orderings, beside their definitions in plain serial code.
#include <semigrid/algorithms/ordering/order.hpp>
#include <semigrid/test/support/csr_rows.hpp>
#include <semigrid/test/support/sample_graphs.hpp>
#include <semigrid/test/support/serial_ordering.hpp>

namespace semigrid::test {
namespace {

/// The usual order of the subgraph on these ascending vertices.
std::vector<Index> rcm_among(const std::vector<Index>& vertices, const std::vector<Edge>& edges) {
    std::map<Index, Index> number;
    for (const Index vertex : vertices) number.emplace(vertex, std::ssize(number));
    std::vector<Edge> within;
    for (const auto [from, to] : edges) {
        if (number.contains(from) && number.contains(to)) within.push_back({number[from], number[to]});
    }
    std::vector<Index> order = SerialGraph(std::ssize(vertices), within).rcm();
    for (Index& vertex : order) vertex = vertices[vertex];
    return order;
}

std::vector<Index> rcm_from(const std::vector<Index>& starts, Index vertices, const std::vector<Edge>& edges) {
    const SerialGraph graph(vertices, edges);
    std::vector<Index> queue;
    std::set<Index> seen;
    std::ranges::copy_if(starts, std::back_inserter(queue), [&](Index start) { return seen.insert(start).second; });
    for (std::size_t head = 0; head < queue.size(); ++head) {
        std::set<std::pair<std::size_t, Index>> children;
        for (const Index next : graph.neighbours(queue[head])) {
            if (seen.insert(next).second) children.emplace(graph.neighbours(next).size(), next);
        }
        for (const auto& child : children) queue.push_back(child.second);
    }
    std::vector<Index> rest;
    for (Index vertex = 0; vertex < vertices; ++vertex) {
        if (!seen.contains(vertex)) rest.push_back(vertex);
    }
    std::vector<Index> order = rcm_among(rest, edges);
    order.insert(order.end(), queue.rbegin(), queue.rend());
    return order;
}

TEST_CASE("nodes stay whole and starts come last, on any layout") {
    const Index block_size = GENERATE(1, 3);
    const Override choice(&Tuning::most_leaving_share, GENERATE(-1, 1));
    Sample nodes = Sample{"meshes", 2}.with_mesh(6, 11).with_mesh(1, 30).with_mesh(4, 4);
    for (int k = 0; k < 40; ++k) nodes = nodes.with_mesh(2, 2);
    nodes = nodes.shuffled();
    Random random(block_size);
    // Some pairs of nodes have a full block, and others one entry on one side.
    std::vector<Edge> entries;
    for (const auto [from, to] : nodes.edges) {
        for (Index k = from % 2 == 0 ? 0 : block_size * block_size - 1; k < block_size * block_size; ++k)
            entries.push_back({from * block_size + k / block_size, to * block_size + k % block_size});
    }
    const OwnRows<std::int64_t> rows(nodes.order * block_size, entries, 1);
    const Graph graph(world_grid(), rows.order, share_of(entries));
    for (const Index count : {0, 1, 9}) {
        OrderOptions options{.block_size = block_size, .starts = random_values<Index>(random, count, rows.order)};
        if (count > 1) options.starts.push_back(options.starts[2]);
        options.shipping.limit = count == 1 ? Shipping{}.limit : 100;
        std::vector<Index> starts = options.starts;
        for (Index& start : starts) start /= block_size;
        std::vector<Index> expected;
        for (const Index node : rcm_from(starts, nodes.order, nodes.edges)) {
            for (Index k = 0; k < block_size; ++k) expected.push_back(node * block_size + k);
        }
        BeforeAndAfter measures;
        const Ordering ordering = order(world(), rows.rows(), options, &measures);
        CHECK(whole(ordering.permutation) == expected);
        CHECK(ordering.components == 45);
        CHECK(measures.after.profile == SerialGraph(rows.order, entries).bandwidth_and_profile(expected).second);
        CHECK(whole(order_nodes(graph_of_nodes(graph, block_size), options).permutation) == expected);
    }
}

TEST_CASE("a local ordering is the usual one of each rank's own rows") {
    const Sample sample = Sample{"mesh", 0}.with_mesh(12, 15).shuffled();
    const OwnRows<std::int32_t> rows(sample.order, sample.edges, 0);
    std::vector<Index> own(rows.count());
    std::iota(own.begin(), own.end(), rows.first);
    const Ordering ordering = order(world(), rows.rows(), {.local = true});
    CHECK(std::ranges::equal(ordering.permutation.local(), rcm_among(own, sample.edges)));
}

TEST_CASE("options that do not fit are refused on every rank") {
    const OwnRows<std::int32_t> rows(6, {{0, 1}, {4, 5}}, 0);
    CHECK_THROWS_WITH(order(world(), rows.rows(), {.block_size = 4}), "the block size 4 does not divide the 6 rows");
    CHECK_THROWS_WITH(order(world(), rows.rows(), {.block_size = 0}), ContainsSubstring("at least 1"));
    CHECK_THROWS_WITH(order(world(), rows.rows(), {.starts = {6}}), ContainsSubstring("not among the 6 rows"));
    CHECK_THROWS_AS(order(world(), rows.rows(), {.objective = Objective::profile, .starts = {0}}), Error);
    CHECK_THROWS_WITH(order(world(), OwnRows<std::int32_t>(6, {{5, 6}}, 0).rows(), {.block_size = 2}),
                      ContainsSubstring("6 is outside"));
}

}  // namespace
}  // namespace semigrid::test
