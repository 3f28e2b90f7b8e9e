// Rows that stay in runs give what dealt ones give.
#include <semigrid/algorithms/graph/bfs.hpp>
#include <semigrid/algorithms/graph/components.hpp>
#include <semigrid/algorithms/graph/triangles.hpp>
#include <semigrid/algorithms/ordering/envelope.hpp>
#include <semigrid/algorithms/ordering/rcm.hpp>
#include <semigrid/io/matrices/open_matrix.hpp>
#include <semigrid/test/support/csr_rows.hpp>
#include <semigrid/test/support/sample_graphs.hpp>
#include <semigrid/test/support/serial_ordering.hpp>

namespace semigrid::test {
namespace {

/// Sorted and symmetric, with a diagonal entry in every `step`-th row.
OwnRows<std::int32_t> rows_of(const Sample& sample, Index step = 1) {
    const SerialGraph serial(sample.order, sample.edges);
    std::vector<Edge> entries;
    for (Index vertex = 0; vertex < sample.order; ++vertex) {
        std::set<Index> row(serial.neighbours(vertex).begin(), serial.neighbours(vertex).end());
        if (vertex % step == 0) row.insert(vertex);
        for (const Index other : row) entries.push_back({vertex, other});
    }
    return {sample.order, entries, 0};
}

Index collectives() {
    Index rounds = 0;
    for (const Counter& counter : counters()) rounds += counter.collectives;
    return rounds;
}

TEST_CASE("rows that stay in runs of any lengths are ordered as the serial code orders them") {
    const Override always(&Tuning::most_leaving_share, 1);
    std::vector<Sample> samples = sample_graphs();
    Sample& star = samples.emplace_back(Sample{"a hub whose neighbours' degrees fall", 120});
    for (Index leaf = 1; leaf < 80; ++leaf)
        star.edges.insert(star.edges.end(), {{0, leaf}, {leaf, 80 + leaf * leaf % 40}});
    for (const Sample& sample : samples) {
        CAPTURE(sample.name);
        const SerialGraph serial(sample.order, sample.edges);
        const std::vector<Index> expected = serial.rcm();
        on_one_and_many_threads([&] {
            // With few bits, levels are ranked often, or sorted one by one.
            const Override bits(&Tuning::key_bits, max_threads() > 1 ? 14 : 63);
            const auto rows = rows_of(sample, max_threads());
            const Graph graph = graph_from_csr(world(), rows.rows());
            CHECK((rows.count() == 0 || storage_with_loops(graph).pattern.rows == rows.indices.data()));
            const Ordering ordering = rcm(graph, {.limit = max_threads() > 1 || sample.order < 500 ? 0 : 1000});
            CHECK(whole(ordering.permutation) == expected);
            CHECK(ordering.kept_rows);
            const Envelope found = envelope(graph, ordering.permutation);
            CHECK(std::pair(found.bandwidth, found.profile) == serial.bandwidth_and_profile(expected));
        });
    }
}

TEST_CASE("the products of rows in runs are those of dealt ones") {
    const Override always(&Tuning::most_leaving_share, 1);
    Sample sample = Sample{"mesh", 0}.with_mesh(9, 40).with_mesh(3, 5);
    Random random(3);
    for (int k = 0; k < 200; ++k) {
        const Index from = random.below(340);
        sample.edges.push_back({from, k < 5 ? random.below(340) : from + 1 + random.below(19)});
    }
    const auto rows = rows_of(sample);
    const Graph in_runs = graph_from_csr(world(), rows.rows());
    const Graph dealt(world_grid(), sample.order, share_of(sample.edges));
    const auto some = random_entries<Index>(random, sample.order, 60, 1000);
    const auto results = [&](const Graph& graph) {
        const Layout& vertices = graph.vertices();
        const SparseVector<Index> x = spread(vertices, some);
        const auto y = view([](Index i) { return i * i % 17; }, Indices(vertices));
        const auto lower = transform(
            select_if(graph, [](bool, Index i, Index j) { return i > j; }),
            [](bool, Index of_row, Index of_column) { return 2 * of_row + of_column; }, by_row(y), by_column(y));
        Labels<Index> labels(vertices);
        set(labels, x);
        const auto unlabelled = whole(spmspv<Select2ndMin>(graph, x, unset(labels)));
        CHECK(whole(spmspv<Select2ndMin>(graph, x, unset(labels))) == unlabelled);  // though none got a label
        return std::tuple(unlabelled, whole(spmspv<Select2ndMin>(graph, sortperm(x))),
                          whole(spmspv<PlusTimes>(lower, x)), whole(spmspv<PlusTimes>(lower, SparseVector(y), y)),
                          whole(spmspv<Select2ndPlus>(graph, y)), whole(spmspv<PlusTimes>(lower, y)),
                          whole(spmspv<PlusTimes>(transposed(lower), y)),
                          whole(reduce_rows<Plus>(multiply<PlusTimes>(lower, lower))), count_triangles(graph),
                          whole(breadth_first_search(graph, 100)), whole(connected_components(graph)));
    };
    on_one_and_many_threads([&] { CHECK(results(in_runs) == results(dealt)); });
}

TEST_CASE("the layout follows the share of the entries that leave a run") {
    const Sample strip = Sample{"strip", 0}.with_mesh(10, 300);
    CHECK(graph_from_csr(world(), rows_of(strip).rows()).keeps_rows());
    if (world().size() > 2) CHECK(!graph_from_csr(world(), rows_of(Sample(strip).shuffled()).rows()).keeps_rows());
    CHECK(Graph(*open_matrix(world(), "stencil2d:10x300")).keeps_rows());
    const Graph shuffled(*open_matrix(world(), "stencil2d:10x300,shuffle"));
    CHECK((shuffled.keeps_rows() == (world().size() == 1) && shuffled.grid().shape() == world_grid().shape()));
}

TEST_CASE("a stream whose first round misleads is dealt after all") {
    struct LocalAtFirst : EntrySource {
        const Communicator& communicator() const override { return world(); }
        std::string name() const override { return "late"; }
        Shape shape() const override { return {2000, 2000}; }
        void stream(const EntrySink& sink) override {
            sink.add(std::array{Entry{0, 1}}, 0);
            sink.flush();
            for (Index k = 0; k < 1000; ++k) sink.add(std::array{Entry{k, k + 1000}}, 0);
            sink.flush();
        }
    } source;
    const Graph graph(source);
    CHECK((graph.entries() == 2002 && graph.vertices().distribution() == Distribution::dealt));
    CHECK(count_components(graph) == 999);
}

TEST_CASE("a level of rows in runs takes one round, and a little for its share of a ranking") {
    const auto rounds_for = [](Index levels) {
        const auto rows = rows_of(Sample{"ladder", 0}.with_mesh(2, levels));
        const Graph graph = graph_from_csr(world(), rows.rows());
        reset_counters();
        rcm(graph, {.limit = 0});
        return collectives();
    };
    CHECK(rounds_for(600) - rounds_for(200) <= 2 * 400 * 1.25);
}

TEST_CASE("a sweep refuses a level that has not been labelled") {
    const Graph graph(Grid::of_this_rank(), 3, std::array{Edge{0, 1}, Edge{1, 2}});
    Labels<Index> labels(graph.vertices());
    Sweep sweep(graph, labels);
    CHECK_THROWS_WITH(spmspv<Select2ndMin>(graph, SparseVector(graph.vertices(), 0, true), sweep),
                      ContainsSubstring("to be labelled before"));
}

TEST_CASE("a measurement has all ranks' costs of its own work") {
    const DenseVector<Index> ones(Layout(world_grid(), 1000), 1);
    reduce<Plus>(ones);
    const Measurement cost = measure(world(), [&] { reduce<Plus>(ones); });
    CHECK((cost.ranks == world().size() && cost.seconds > 0));
    CHECK((cost[Primitive::reduce].sum.work == 1000 && cost[Primitive::reduce].greatest.calls == 1));
    CHECK(cost[Primitive::spmspv].sum.calls == 0);
}

}  // namespace
}  // namespace semigrid::test
