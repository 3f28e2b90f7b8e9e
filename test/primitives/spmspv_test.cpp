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
    const Override vectors(&Tuning::widest_vector_bits, GENERATE(512, 256, 0));
    if (tuning().widest_vector_bits < 512 && world().size() > 1) return;  // a rank's own loops need only one rank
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
    if (tuning().widest_vector_bits == 512) {
        on_every_kind_of_grid(check);
    } else {
        on_one_and_many_threads([&] { check(world_grid()); });
    }
}

TEST_CASE("a masked product is right whatever part of the products before it was labelled") {
    const Index n = 500;
    Random random(12);
    std::vector<Triple<bool>> entries;
    for (const auto& entry : random_matrix<int>(random, n, n, 4 * n))
        entries.push_back({entry.row, entry.column, true});
    const auto check = [&](const Grid& grid) {
        const Layout layout(grid, n, Distribution::dealt);
        const auto matrix = spread(layout, layout, entries);
        Labels<int> labels(layout);
        auto checkpoint = labels.checkpoint();
        for (int step = 0; step < 60; ++step) {
            CAPTURE(step);
            const auto values = random_entries<Index>(random, n, 8, 5);
            const auto x = spread(layout, values);
            const bool sums = step % 20 == 17;
            const auto y =
                sums ? spmspv<PlusTimes>(matrix, x, unset(labels)) : spmspv<Select2ndMin>(matrix, x, unset(labels));
            const auto labelled = whole(labels.since());
            const auto expected = sums ? serial_spmspv<PlusTimes>(entries, values, labelled)
                                       : serial_spmspv<Select2ndMin>(entries, values, labelled);
            CHECK(whole(y) == expected);
            // Now and then one row is left without a label, which only its owner can know.
            const Index left_out = step % 5 == 2 && !expected.empty() ? expected.begin()->first : -1;
            const auto kept = select(y, view([=](Index row) { return row != left_out; }, Indices(layout)));
            set(labels, transform(kept, [](Index) { return 0; }));
            if (step % 7 == 3) set(labels, spread(layout, random_entries<int>(random, n, 5, 1)));
            if (step % 10 == 1) checkpoint = labels.checkpoint();
            if (step % 10 == 9) labels.rollback(checkpoint);
            // The same frontier meets the row that was left out again.
            if (left_out >= 0)
                CHECK(whole(spmspv<Select2ndMin>(matrix, x, unset(labels))) ==
                      serial_spmspv<Select2ndMin>(entries, values, whole(labels.since())));
        }
    };
    on_every_kind_of_grid(check);
    on_one_and_many_threads([&] { check(world_grid()); });
}

TEST_CASE("a search's labels cost no message") {
    std::vector<Edge> edges;
    for (Index k = 0; k < 2000; ++k) edges.push_back({k, (k + 200) % 2000});
    const Graph graph(world_grid(), 2000, share_of(edges));
    const auto messages_of_search = [&](Index left_out) {
        Labels<Index> labels(graph.vertices());
        auto frontier = select_if(Indices(graph.vertices()), [](Index k) { return k < 20; });
        reset_counters();
        for (int level = 0; level < 4; ++level) {
            set(labels, select_if(frontier, [&](Index value) { return level == 0 || value != left_out; }));
            frontier = spmspv<Select2ndMin>(graph, frontier, unset(labels));
        }
        return world().all_reduce<Plus>(counters()[static_cast<std::size_t>(Primitive::spmspv)].messages);
    };
    messages_of_search(-1);  // a graph's first product also counts its columns
    CHECK((messages_of_search(-1) < messages_of_search(0)) == (world_grid().columns() > 1));
}

/// It has Plus's identity, which is not its own.
struct MaxThatInherits : Plus {
    static double multiply(double a, double x) { return a * x; }
    static double add(double a, double b) { return std::max(a, b); }
};

std::vector<Triple<double>> symmetric_matrix(Random& random, Index order, Index count) {
    std::vector<Triple<double>> entries;
    for (const auto& [row, column, value] : random_matrix<double>(random, order, order, count)) {
        if (row <= column) entries.push_back({row, column, value - 4});
        if (row < column) entries.push_back({column, row, value - 4});
    }
    return entries;
}

TEMPLATE_TEST_CASE("a wide frontier's product is right whether or not the matrix equals its transpose", "", PlusTimes,
                   MinPlus, MaxThatInherits) {
    Random random(8);
    const Layout layout(world_grid(), 600, Distribution::dealt);
    auto entries = symmetric_matrix(random, 600, 3000);
    // A single value off the diagonal breaks the symmetry.
    const Override soon(&Tuning::products_before_a_copy, 2);
    if (GENERATE(false, true)) std::ranges::find_if(entries, [](auto e) { return e.row != e.column; })->value = 77;
    on_one_and_many_threads([&] {
        const auto matrix = spread(layout, layout, entries);
        for (const Index count : {500, 1800, 20000}) {
            const auto values = spread(layout, random_entries<double>(random, 600, count, 3));
            const auto x = transform(sortperm(values), [](Index place) { return static_cast<double>(place % 3 - 1); });
            check_product<TestType>(matrix, entries, x, random);
        }
    });
}

TEST_CASE("a product sees values that were written after the last one") {
    Random random(9);
    const Layout layout(world_grid(), 200);
    auto matrix = spread(layout, layout, symmetric_matrix(random, 200, 1000));
    const SparseVector ones(DenseVector<double>(layout, 1));
    const Override at_once(&Tuning::products_before_a_copy, 0);
    on_one_and_many_threads([&] { spmspv<PlusTimes>(matrix, ones); });
    const std::span<double> values = matrix.local_values();
    for (const double first : {1.0, 50.0}) {
        std::iota(values.begin(), values.end(), first);
        std::vector<Triple<double>> mine;
        matrix.for_each_local_entry([&](Index row, Index column, double value) {
            mine.push_back({row, column, value});
        });
        CHECK(whole(spmspv<PlusTimes>(matrix, ones)) == serial_spmspv<PlusTimes>(from_all_ranks(mine), whole(ones)));
    }
}

TEST_CASE("a floating-point product has the same bits on any number of threads, and keeps a zero's sign") {
    Random random(10);
    const Layout layout(world_grid(), 500);
    auto entries = symmetric_matrix(random, 500, 9000);
    if (GENERATE(false, true)) entries.resize(entries.size() / 2);
    const SparseVector x(View(layout, [&](Slot slot) { return 1 / static_cast<double>(layout.index(slot) + 3); }));
    std::vector<std::map<Index, double>> results;
    const Override soon(&Tuning::products_before_a_copy, 2);
    on_one_and_many_threads([&] {
        const auto matrix = spread(layout, layout, entries);
        // From the third on, threads work on a copy by rows.
        for (int product = 0; product < 3; ++product) results.push_back(whole(spmspv<PlusTimes>(matrix, x)));
    });
    CHECK(std::ranges::count(results, results.front()) == 6);

    const Layout pair(world_grid(), 2);
    const auto zeros = whole(spmspv<PlusTimes>(spread<double>(pair, pair, {{0, 0, -1}, {1, 0, 1}, {1, 1, -1}}),
                                               SparseVector(DenseVector<double>(pair, 0))));
    CHECK((zeros.size() == 2 && std::signbit(zeros.at(0)) && !std::signbit(zeros.at(1))));
}

struct CountsProducts : Plus {
    static inline Index products = 0;
    static Index multiply(Index a, Index x) { return ++products > 0 ? a * x : 0; }
};

TEST_CASE("no product is made for a row that a dense mask refuses") {
    Random random(11);
    const Layout layout(world_grid(), 400, Distribution::dealt);
    const auto entries = random_matrix<Index>(random, 400, 400, 4000);
    const auto matrix = spread(layout, layout, entries);
    const Indices indices(layout);
    const Index columns = world().size() == 1 ? GENERATE(3, 400) : 400;
    CountsProducts::products = 0;
    spmspv<CountsProducts>(matrix, select_if(indices, [&](Index column) { return column < columns; }),
                           view([](Index row) { return row % 3 == 0; }, indices));
    const auto is_wanted = [&](const Triple<Index>& entry) { return entry.column < columns && entry.row % 3 == 0; };
    CHECK(world().all_reduce<Plus>(CountsProducts::products) == std::ranges::count_if(entries, is_wanted));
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
        spmspv<Select2ndMin>(graph, frontier);  // a matrix's first product also sums its columns' lengths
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

TEMPLATE_TEST_CASE("after a product, its operand's size takes no round", "", Select2ndMin, PlusTimes) {
    std::vector<Edge> edges;
    for (Index a = 0; a < 100; ++a) {
        for (Index b = 0; b < a; ++b) edges.push_back({a, b});
    }
    on_every_kind_of_grid([&](const Grid& grid) {
        const Graph graph(grid, 100, share_of(edges));
        for (const Index size : {0, 3, 97}) {  // the last is pulled
            grid.run([&] {
                const auto x = select_if(Indices(graph.vertices()), [&](Index k) { return k < size; });
                Labels<Index> labels(graph.vertices());
                set(labels, x);
                spmspv<TestType>(graph, x, unset(labels));
                reset_counters();
                CHECK(x.size() == size);
                CHECK(counters()[static_cast<std::size_t>(Primitive::reduce)].collectives == 0);
            });
        }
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
