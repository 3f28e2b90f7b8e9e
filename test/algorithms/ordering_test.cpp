#include <semigrid/algorithms/graph/components.hpp>
#include <semigrid/algorithms/ordering/detail/widths.hpp>
#include <semigrid/algorithms/ordering/envelope.hpp>
#include <semigrid/algorithms/ordering/peripheral.hpp>
#include <semigrid/algorithms/ordering/rcm.hpp>
#include <semigrid/primitives/shipment.hpp>
#include <semigrid/primitives/shipping_rule.hpp>
#include <semigrid/test/support/sample_graphs.hpp>
#include <semigrid/test/support/serial_ordering.hpp>

namespace semigrid::test {
namespace {

std::pair<Index, Index> as_pair(const Envelope& found) { return {found.bandwidth, found.profile}; }

Index rounds_so_far() {
    Index rounds = 0;
    for (const Counter& counter : counters()) rounds += counter.collectives;
    return rounds;
}

TEST_CASE("a hand-worked ordering") {
    // The isolated 5 is labelled first. The search goes from 3 to 4 and gains no depth; 4 gives 4, 1, 2, 0, 3.
    const Graph graph(world_grid(), 6, share_of<Edge>({{3, 0}, {0, 1}, {0, 2}, {1, 2}, {1, 4}}));
    CHECK(whole(rcm(graph).permutation) == std::vector<Index>{3, 0, 2, 1, 4, 5});
}

TEST_CASE("RCM, components and the envelope equal the serial ones, however components are shipped") {
    for (const Sample& sample : sample_graphs()) {
        CAPTURE(sample.name);
        const SerialGraph serial(sample.order, sample.edges);
        const std::vector<Index> expected = serial.rcm();
        const std::vector<Index> roots = serial.components();
        const auto components = std::ssize(std::set(roots.begin(), roots.end()));
        on_one_and_many_threads([&] {
            const Graph graph(world_grid(), sample.order, share_of(sample.edges));
            const Ordering ordering = rcm(graph);
            CHECK(whole(ordering.permutation) == expected);
            CHECK(ordering.components == components);
            CHECK(whole(connected_components(graph)) == roots);
            CHECK(count_components(graph) == components);
            CHECK(as_pair(envelope(graph, ordering.permutation)) == serial.bandwidth_and_profile(expected));
            CHECK(as_pair(envelope(graph)) == serial.bandwidth_and_profile(whole(Indices(graph.vertices()))));
        });
        on_every_kind_of_grid([&](const Grid& grid) {
            const Graph graph(grid, sample.order, share_of(sample.edges));
            reset_counters();
            const Ordering ordering = rcm(graph, {.limit = 0});
            CHECK(whole(ordering.permutation) == expected);
            CHECK(entries_shipped() == 0);
            CHECK(as_pair(envelope(graph, ordering.permutation)) == serial.bandwidth_and_profile(expected));
            CHECK(whole(rcm(graph).permutation) == expected);
        });
        const Graph graph(world_grid(), sample.order, share_of(sample.edges));
        for (const Shipping shipping : {Shipping{1, 1}, Shipping{1, 100}, Shipping{20, 1000}, Shipping{40, 4000}}) {
            CAPTURE(shipping.patience, shipping.limit);
            const Ordering ordering = rcm(graph, shipping);
            CHECK(whole(ordering.permutation) == expected);
            CHECK(ordering.components == components);
        }
    }
}

TEST_CASE("the pseudo-peripheral vertex is the serial one") {
    for (const Sample& sample : sample_graphs()) {
        CAPTURE(sample.name);
        const SerialGraph serial(sample.order, sample.edges);
        const Graph graph(world_grid(), sample.order, share_of(sample.edges));
        if (sample.order == 0) {
            CHECK_THROWS_AS(pseudo_peripheral(graph), Error);
            continue;
        }
        const auto vertices = serial.by_degree();
        const auto seed =
            std::find_if(vertices.begin(), vertices.end(), [&](Index v) { return !serial.neighbours(v).empty(); });
        const auto check = [&](const Peripheral& found, Index start) {
            const auto levels = serial.peripheral_levels(start);
            CHECK(found.vertex == levels.front().front());
            CHECK(found.eccentricity == std::ssize(levels) - 1);
        };
        check(pseudo_peripheral(graph), seed == vertices.end() ? 0 : *seed);
        check(pseudo_peripheral(graph, sample.order / 2, {3}), sample.order / 2);
    }
}

TEST_CASE("long paths and small components do not pay a round for each few vertices") {
    const Index length = GENERATE(4, 40000);
    std::vector<Edge> edges;
    for (Index k = 1; k < 40000; ++k) {
        if (k % length != 0) edges.push_back({k - 1, k});
    }
    const Graph graph(world_grid(), 40000, share_of(edges));
    reset_counters();
    const Ordering ordering = rcm(graph, {.limit = length == 4 ? 1000 : 80000});
    CHECK(rounds_so_far() < 4000);
    CHECK(envelope(graph, ordering.permutation) == Envelope{1, std::ssize(edges)});
}

TEST_CASE("a narrow level takes two rounds, or four if it is sorted, however large the grid") {
    const Override two_steps(&Tuning::direct_routing_limit, GENERATE(1, 16));
    const auto rounds_for = [](Index levels) {
        std::vector<Edge> edges;
        for (Index k = 1; k < levels; ++k) edges.push_back({k - 1, k});
        const Graph graph(world_grid(), levels, share_of(edges));
        reset_counters();
        rcm(graph, {.limit = 0});
        return rounds_so_far();
    };
    // From the end of a path, there is one sweep of each kind.
    CHECK(rounds_for(300) - rounds_for(200) == (world_grid().size() > 1 ? 100 * (2 + 4) : 0));
}

TEST_CASE("the shipping rule keeps a solid mesh on the grid, and ships a strip and many small components") {
    // The levels from a corner, each of a width; 0 if the rule stays to the end.
    const auto levels_until_shipped = [](Index levels, Index degree, auto width) {
        Index vertices = 0;
        for (Index k = 0; k < levels; ++k) vertices += width(k);
        ShippingRule rule(world_grid(), {vertices, degree * vertices}, 2, Shipping{}.patience);
        for (Index k = 0; k < levels; ++k) {
            if (!rule.stays_after(width(k))) return rule.levels();
        }
        return Index{0};
    };
    CHECK(levels_until_shipped(100, 26, [](Index k) { return 3 * k * (k + 1) + 1; }) == 0);
    if (world_grid().size() == 1) return;
    const Index for_strip = levels_until_shipped(20000, 4, [](Index k) { return std::min<Index>(k + 1, 50); });
    const Index for_pairs = levels_until_shipped(1000000, 1, [](Index) { return 1; });
    CHECK((for_strip > 0 && for_strip < 400 && for_pairs > 0 && for_pairs < 400));
}

TEST_CASE("a thin graph that is too large for one rank stays on the grid") {
    const Sample strip = Sample{"strip", 0}.with_mesh(3, 300).shuffled();
    const SerialGraph serial(strip.order, strip.edges);
    const Graph graph(world_grid(), strip.order, share_of(strip.edges));
    reset_counters();
    CHECK(whole(rcm(graph, {.limit = graph.entries() - 1}).permutation) == serial.rcm());
    CHECK(entries_shipped() == 0);

    const Grid smaller(world(), GridShape::best_for((world().size() + 1) / 2));
    CHECK(whole(rcm(ship_to_grid(graph, smaller)).permutation) == serial.rcm());
}

TEST_CASE("one long row adds no round to the narrow levels of a grid") {
    const auto rounds_with = [](Index leaves) {
        Sample sample = Sample{"strip", leaves + 1}.with_mesh(40, 300);
        for (Index leaf = 0; leaf < leaves; ++leaf) sample.edges.push_back({leaves, leaf});
        const Graph graph(world_grid(), sample.order, share_of(sample.edges));
        reset_counters();
        rcm(graph, {.limit = 0});
        return rounds_so_far();
    };
    CHECK(rounds_with(600) <= rounds_with(2) + 30);
}

TEST_CASE("a profile of 2^63 is refused, and does not wrap") {
    using detail::Widths;
    const auto sum = [](Index rows) {
        const DenseVector widths(Layout(world_grid(), rows), Widths::of_row(Index{1} << 60));
        return Widths::checked(reduce<Widths>(widths));
    };
    CHECK(sum(7) == Envelope{Index{1} << 60, Index{7} << 60});
    CHECK_THROWS_WITH(sum(8), "the profile is beyond the limit of 2^63");
    CHECK_THROWS_WITH(sum(17), "the profile is beyond the limit of 2^63");
}

}  // namespace
}  // namespace semigrid::test
