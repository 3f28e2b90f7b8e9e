#include <set>

#include <semigrid/algorithms/ordering/rcm.hpp>
#include <semigrid/primitives/detail/construct/pattern_scan.hpp>
#include <semigrid/primitives/parallel/random.hpp>
#include <semigrid/test/support/csr_rows.hpp>
#include <semigrid/test/support/serial_ordering.hpp>

namespace semigrid::test {
namespace {

using Positions = std::set<std::pair<Index, Index>>;

/// Its rows have every length that the sorts treat differently, and some are empty.
Positions symmetric_positions(Index order) {
    Random random(order);
    Positions positions;
    for (Index vertex = 0; vertex < order; ++vertex) {
        const Index edges = vertex == 5 ? order : vertex % 97 == 0 ? 40 : vertex % 4;
        for (Index k = 0; k < edges; ++k) {
            const Index other = random.below(order);
            if (other == vertex || other % 10 == 9 || vertex % 10 == 9) continue;
            positions.insert({{vertex, other}, {other, vertex}});
        }
    }
    return positions;
}

std::vector<Edge> with_loops(Positions positions, Index order, Index every) {
    for (Index vertex = 0; every > 0 && vertex < order; vertex += every) positions.emplace(vertex, vertex);
    std::vector<Edge> entries;
    for (const auto& [row, column] : positions) entries.push_back({row, column});
    return entries;
}

void check_graph(const Graph& graph, const Positions& expected) {
    std::vector<std::uint32_t> degrees(graph.vertices().size());
    for (const auto& position : expected) ++degrees[position.first];
    CHECK(whole(Degrees(graph)) == degrees);
    CHECK(graph.entries() == std::ssize(expected));

    std::vector<Edge> mine;
    graph.for_each_local_entry([&](Index row, Index column, bool) { mine.push_back({row, column}); });
    Positions found;
    for (const Edge& edge : from_all_ranks(mine)) found.emplace(edge.from, edge.to);
    CHECK(found == expected);
    const detail::Pattern& pattern = storage_of(graph).pattern;
    CHECK(world().all_reduce<And>(detail::scan_pattern(pattern, 0, {}).ascending));
}

TEST_CASE("a graph from CSR has the edges of A + A^T, however its rows are stored") {
    const Index order = GENERATE(0, 3, 1300);
    const Positions expected = symmetric_positions(order);
    const std::vector<Edge> sorted = with_loops(expected, order, 1);
    std::vector<Edge> jumbled = with_loops(expected, order, 3);
    for (std::size_t k = 0; k < expected.size(); k += 50) jumbled.push_back(jumbled[k]);
    std::shuffle(jumbled.begin(), jumbled.end(), std::mt19937(1));
    std::vector<Edge> one_missing = sorted;
    if (order > 3) one_missing.erase(std::ranges::find_if(one_missing, [](Edge e) { return e.from > e.to; }));
    std::vector<Edge> triangle = jumbled;
    std::erase_if(triangle, [](Edge edge) { return edge.from < edge.to; });

    const auto check = [&](const Grid& grid) {
        for (const auto& entries : {sorted, with_loops(expected, order, 0), jumbled, one_missing, triangle})
            check_graph(graph_from_csr(grid, OwnRows<std::int32_t>(order, entries, 0).rows()), expected);
    };
    on_every_kind_of_grid(check);
    on_one_and_many_threads([&] {
        const Override vectors(&Tuning::widest_vector_bits, max_threads() > 1 ? 256 : 0);
        check_graph(graph_from_csr(world_grid(), OwnRows<std::int32_t>(order, jumbled, 1).rows()), expected);
        check_graph(graph_from_csr(world_grid(), OwnRows<std::int64_t>(order, triangle, 0).rows()), expected);
        check_graph(
            graph_from_csr(world_grid(), OwnRows<std::int64_t>(order, sorted, 1).rows(), CsrPromise::symmetric_pattern),
            expected);
    });
}

TEST_CASE("the fingerprint sees any one entry that lacks its mirror image") {
    const Communicator alone = Communicator::without_mpi();
    const std::vector<Edge> entries = with_loops(symmetric_positions(40), 40, 2);
    for (std::size_t lost = 0; lost < entries.size(); ++lost) {
        std::vector<Edge> rest = entries;
        rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(lost));
        const OwnRows<Slot> rows(40, rest, 0, alone);
        const detail::Pattern pattern{rows.offsets.data(), rows.indices.data(), 40, 40, rows.offsets.back()};
        CHECK((detail::scan_pattern(pattern, 0, static_cast<std::uint32_t>(mix(lost))).fingerprint == 0) ==
              (entries[lost].from == entries[lost].to));
    }
}

TEST_CASE("without MPI, a graph is ordered on its caller's arrays, and its loops are never seen") {
    const Grid alone(Communicator::without_mpi());
    const Index order = 500;
    const std::vector<Edge> entries = with_loops(symmetric_positions(order), order, GENERATE(0, 1, 3));
    const OwnRows<std::int32_t> rows(order, entries, 0, alone.world());
    const Graph graph = graph_from_csr(alone, rows.rows());
    CHECK(storage_with_loops(graph).pattern.rows == rows.indices.data());
    CHECK(std::ranges::equal(rcm(graph).permutation.local(), SerialGraph(order, entries).rcm()));

    const SparseVector<Index> hub(graph.vertices(), 6, 0);
    const Labels<Index> none(graph.vertices());
    const Index neighbours = std::ranges::count_if(entries, [](Edge edge) { return edge.from == 6 && edge.to != 6; });
    CHECK(spmspv<Select2ndMin>(graph, hub, unset(none)).size() == neighbours);
    CHECK(spmspv<Select2ndMin>(graph, hub).size() == neighbours);
    CHECK(spmspv<PlusTimes>(graph, hub).size() == neighbours);
    CHECK_THROWS_WITH(graph.combblas(), ContainsSubstring("needs MPI"));
}

TEST_CASE("a graph from CSR refuses an index out of range, even one that would wrap into it") {
    for (const std::int64_t wrong : {std::int64_t{-1}, std::int64_t{9}, (std::int64_t{1} << 32) + 1}) {
        const OwnRows<std::int64_t> rows(9, {{0, 1}, {1, 0}, {8, wrong}}, 0);
        CHECK_THROWS_WITH(graph_from_csr(world_grid(), rows.rows()),
                          ContainsSubstring(std::to_string(wrong) + " is outside"));
    }
}

TEST_CASE("each rank gathers its own range of a vector") {
    on_every_kind_of_grid([](const Grid& grid) {
        const DenseVector<Index> y(Indices(Layout(grid, 1000, Distribution::dealt)));
        const Index first = Index{97} * grid.rank();
        const Index count = grid.rank() == 1 ? 0 : 1000 - first;
        std::vector<Index> expected(count);
        std::iota(expected.begin(), expected.end(), first);
        CHECK(std::ranges::equal(gather_range(y, first, count), expected));
        CHECK_THROWS_AS(gather_range(y, 0, grid.rank() == 0 ? 1001 : 1), Error);
    });
}

}  // namespace
}  // namespace semigrid::test
