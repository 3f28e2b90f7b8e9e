#include <set>

#include <semigrid/test/support/helpers.hpp>

namespace semigrid::test {
namespace {

struct MaxTimes {
    static double multiply(double a, double x) { return a * x; }
    static double add(double a, double b) { return std::max(a, b); }
};

template <class S, class A, class X>
auto serial_spmspv(const std::vector<Triple<A>>& entries, const std::map<Index, X>& x,
                   const std::map<Index, int>& masked = {}) {
    std::map<Index, Product<S, A, X>> y;
    for (const Triple<A>& entry : entries) {
        if (!x.contains(entry.column) || masked.contains(entry.row)) continue;
        const auto product = S::multiply(entry.value, x.at(entry.column));
        if (const auto [sum, fresh] = y.emplace(entry.row, product); !fresh) sum->second = S::add(sum->second, product);
    }
    return y;
}

/// With no mask, with labels that grow and roll back, and with a dense mask.
template <class S, class A, class X>
void check_product(const Matrix<A>& matrix, const std::vector<Triple<A>>& entries, const SparseVector<X>& x,
                   Random& random) {
    const auto all_of_x = whole(x);
    CHECK(whole(spmspv<S>(matrix, x)) == serial_spmspv<S>(entries, all_of_x));
    Labels<int> labels(matrix.rows());
    const auto grow = [&](Index count) {
        set(labels, spread(matrix.rows(), random_entries<int>(random, matrix.rows().size(), count, 1)));
    };
    const auto check_masked = [&] {
        CHECK(whole(spmspv<S>(matrix, x, unset(labels))) == serial_spmspv<S>(entries, all_of_x, whole(labels.since())));
    };
    grow(matrix.rows().size() / 4);
    check_masked();
    const auto checkpoint = labels.checkpoint();
    grow(2 * matrix.rows().size());
    check_masked();
    labels.rollback(checkpoint);
    check_masked();
    const DenseVector<bool> mask(unset(labels));
    CHECK(whole(spmspv<S>(matrix, x, mask)) == serial_spmspv<S>(entries, all_of_x, whole(labels.since())));
}

TEMPLATE_TEST_CASE("SPMSPV equals the serial product", "", Select2ndMin, PlusTimes, MinPlus, MinMax, OrAnd, MaxTimes) {
    for (const auto& size : std::vector<std::array<Index, 3>>{
             {0, 0, 0}, {1, 1, 1}, {2, 9, 3}, {40, 25, 0}, {90, 70, 900}, {1300, 700, 4000}}) {
        CAPTURE(size);
        Random random(size[2]);
        const auto entries = random_matrix<double>(random, size[0], size[1], size[2]);
        on_one_and_many_threads([&] {
            const auto matrix =
                spread(Layout(world_grid(), size[0], Distribution::dealt), Layout(world_grid(), size[1]), entries);
            for (const Index count : {Index{2}, size[1]}) {
                check_product<TestType>(matrix, entries,
                                        spread(matrix.columns(), random_entries<double>(random, size[1], count, 7)),
                                        random);
            }
        });
    }
}

TEST_CASE("the kernels for graphs and ordered frontiers equal the serial product") {
    const Override vectors(detail::widest_vector_bits, GENERATE(512, 256, 0));
    const Index degree = GENERATE(2, 20);
    const Index n = 1200;
    Random random(degree);
    std::set<std::pair<Index, Index>> pairs;
    for (Index k = 0; k < n * degree / 2; ++k)
        pairs.emplace(random.below(n), k % 3 == 0 ? n - 1 : random.below(n));  // with a hub
    std::vector<Edge> edges;
    std::vector<Triple<bool>> entries;
    for (const auto& [from, to] : pairs) {
        edges.push_back({from, to});
        if (from == to || (from > to && pairs.contains({to, from}))) continue;
        entries.push_back({from, to, true});
        entries.push_back({to, from, true});
    }
    const auto check = [&](const Grid& grid) {
        const Graph graph(grid, n, share_of(edges));
        for (const Index count : {Index{3}, Index{40}, n, 20 * n}) {
            auto values = random_entries<Index>(random, n, count, 1000);
            values[n - 1] = 500;
            const auto unordered = spread(graph.vertices(), values);
            check_product<Select2ndMin>(graph, entries, sortperm(unordered), random);
            check_product<Select2ndMin>(graph, entries, transform(unordered, [](Index) { return Index{4}; }), random);
            check_product<Select2ndMin>(graph, entries, unordered, random);
            check_product<PlusTimes>(graph, entries, unordered, random);
            // Values too far apart to travel as offsets.
            const auto far_apart = transform(unordered, [](Index value) { return (value - 500) * (Index{1} << 54); });
            check_product<Select2ndMin>(graph, entries, far_apart, random);
        }
    };
    if (detail::widest_vector_bits == 512) {
        on_every_kind_of_grid(check);
    } else {
        on_one_and_many_threads([&] { check(world_grid()); });
    }
}

TEST_CASE("a matrix sums its duplicates, whatever their order") {
    Random random(5);
    const Layout layout(world_grid(), 3000, Distribution::dealt);
    std::vector<Triple<Index>> entries;
    std::map<std::pair<Index, Index>, Index> expected;
    for (int k = 0; k < 20000; ++k) {
        entries.push_back({random.below(3000), random.below(10) * 299, random.below(100)});
        expected[{entries.back().row, entries.back().column}] += entries.back().value;
    }
    on_one_and_many_threads([&] {
        std::vector<Triple<Index>> mine;
        spread(layout, layout, entries).for_each_local_entry([&](Index row, Index column, Index value) {
            mine.push_back({row, column, value});
        });
        const auto all = from_all_ranks(mine);
        std::map<std::pair<Index, Index>, Index> found;
        for (const auto& entry : all) found[{entry.row, entry.column}] = entry.value;
        CHECK(all.size() == expected.size());
        CHECK(found == expected);
    });
}

TEST_CASE("each primitive counts its calls, work and bytes, and a level takes four rounds") {
    std::vector<Edge> edges;
    for (Index k = 0; k < 2000; ++k) edges.push_back({k, 2000 + k * 37 % 2000});
    const Graph graph(world_grid(), 4000, share_of(edges));
    world_grid().run([&] {
        const auto frontier = sortperm(select_if(Indices(graph.vertices()), [](Index k) { return k < 2000; }));
        Labels<Index> labels(graph.vertices());
        const Degrees degrees(graph);
        reset_counters();
        const auto next = sortperm(spmspv<Select2ndMin>(graph, frontier, unset(labels)), degrees);
        set(labels, next);
        CHECK_FALSE(next.empty());
        const Counters cost = counters();
        const bool on_grid = world_grid().size() > 1;
        for (const Primitive primitive : {Primitive::spmspv, Primitive::sortperm}) {
            const Counter& counter = cost.at(static_cast<std::size_t>(primitive));
            CHECK(counter.calls == 1);
            CHECK(counter.compute_seconds > 0);
            CHECK(counter.collectives == (on_grid ? 2 : 0));
            CHECK((counter.bytes > 0) == on_grid);
            CHECK((counter.communication_seconds > 0) == on_grid);
        }
        CHECK(world_grid().team().all_reduce<Plus>(cost[static_cast<std::size_t>(Primitive::spmspv)].work) == 2000);
        CHECK(cost[static_cast<std::size_t>(Primitive::set)].calls == 1);
        CHECK(cost[static_cast<std::size_t>(Primitive::reduce)].collectives == 0);
    });
}

TEST_CASE("a wide frontier is pulled on any grid, and so few entries are read") {
    std::vector<Edge> edges;
    for (Index a = 0; a < 300; ++a) {
        for (Index b = 0; b < a; ++b) edges.push_back({a, b});
    }
    on_every_kind_of_grid([&](const Grid& grid) {
        const Graph graph(grid, 300, share_of(edges));
        const auto frontier = sortperm(select_if(Indices(graph.vertices()), [](Index k) { return k >= 3; }));
        Labels<Index> labels(graph.vertices());
        set(labels, frontier);
        reset_counters();
        CHECK(whole(spmspv<Select2ndMin>(graph, frontier, unset(labels))) ==
              std::map<Index, Index>{{0, 0}, {1, 0}, {2, 0}});
        CHECK(world().all_reduce<Plus>(counters()[static_cast<std::size_t>(Primitive::spmspv)].work) == 3 * 299);
    });
}

}  // namespace
}  // namespace semigrid::test
