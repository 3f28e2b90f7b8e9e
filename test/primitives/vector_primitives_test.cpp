#include <semigrid/primitives/least_unset.hpp>
#include <semigrid/test/support/helpers.hpp>

namespace semigrid::test {
namespace {

/// Calls check(layout, random) over sizes, distributions and thread counts.
template <class Check>
void for_many_layouts(Check check) {
    for (const Index size : {0, 1, 7, 300, 6000}) {
        for (const Distribution distribution : {Distribution::blocks, Distribution::dealt}) {
            CAPTURE(size, distribution);
            on_one_and_many_threads([&] {
                Random random(size);
                check(Layout(world_grid(), size, distribution), random);
            });
        }
    }
}

template <class T, class Key>
std::map<Index, Index> serial_sortperm(const std::map<Index, T>& x, const std::vector<Key>& y, Index first) {
    std::vector<std::tuple<T, Key, Index>> tuples;
    tuples.reserve(x.size());
    for (const auto& [index, value] : x) tuples.emplace_back(value, y[index], index);
    std::sort(tuples.begin(), tuples.end());
    std::map<Index, Index> places;
    for (const auto& tuple : tuples) places[std::get<2>(tuple)] = first++;
    return places;
}

TEST_CASE("IND, SELECT, SET and REDUCE equal their serial definitions") {
    for_many_layouts([](const Layout& layout, Random& random) {
        const auto x = random_entries<double>(random, layout.size(), layout.size() / 2 + 1, 100);
        const auto y = random_values<double>(random, layout.size(), 100);
        std::vector<Index> indices;
        std::map<Index, double> selected;
        std::vector<double> overwritten = y;
        std::vector<double> added = y;
        Indexed<double> least = Min::identity<Indexed<double>>();
        double sum = 0;
        for (const auto& [index, value] : x) {
            if (layout.locate(index).rank == world().rank()) indices.push_back(index);
            if (y[index] < 40) selected[index] = value;
            overwritten[index] = value;
            added[index] += value;
            if (y[index] < least.value) least = {y[index], index};
            sum += value;
        }
        const auto sparse = spread(layout, x);
        auto dense = spread(layout, y);
        CHECK(sparse.size() == std::ssize(x));
        CHECK(ind(sortperm(sparse)) == indices);
        CHECK(whole(select(sparse, dense, [](double value) { return value < 40; })) == selected);
        CHECK(reduce<Min>(sparse, with_index(dense)) == least);
        CHECK(reduce<Plus>(sparse) == sum);
        CHECK(reduce<Plus>(dense) == std::accumulate(y.begin(), y.end(), 0.0));
        auto copy = dense;
        set(copy, sparse);
        CHECK(whole(copy) == overwritten);
        set<Plus>(dense, sparse);
        CHECK(whole(dense) == added);
    });
}

TEST_CASE("a temporary is transformed in place, and forgets its old values' range") {
    for_many_layouts([](const Layout& layout, Random& random) {
        const auto x = random_entries<Index>(random, layout.size(), layout.size(), 50);
        const auto key = random_values<int>(random, layout.size(), 5);
        std::map<Index, Index> expected = serial_sortperm(x, key, 0);
        for (auto& [index, value] : expected) value = key[index] - 3 * value;
        const auto y = spread(layout, key);
        auto places = sortperm(spread(layout, x), y);
        const Index* const memory = places.values().data();
        const auto z = transform(
            std::move(places), [](Index place, int added) { return added - 3 * place; }, y);
        CHECK(z.values().data() == memory);
        CHECK(whole(z) == expected);
        CHECK(whole(sortperm(z, y)) == serial_sortperm(expected, key, 0));
    });
}

TEST_CASE("SORTPERM equals a serial sort, for any keys") {
    for_many_layouts([](const Layout& layout, Random& random) {
        const auto key = random_values<int>(random, layout.size(), 5);
        for (const Index distinct : {1, 3, 1000000}) {
            auto x = random_entries<double>(random, layout.size(), layout.size(), distinct);
            for (auto& entry : x) entry.second = (entry.second - 1) / 8;
            CHECK(whole(sortperm(spread(layout, x), spread(layout, key), 10)) == serial_sortperm(x, key, 10));
        }
    });
}

TEST_CASE("SORTPERM sorts siblings in families of any size, with keys that do not pack too") {
    for_many_layouts([](const Layout& layout, Random& random) {
        const auto places =
            sortperm(spread(layout, random_entries<Index>(random, layout.size(), layout.size(), 1000000)));
        for (const Index family : {1, 3, 20, 100, 1000}) {
            for (const Index offset : {Index{0}, Index{-2}, Index{1} << 40}) {
                auto key = random_values<Index>(random, layout.size(), 4);
                for (Index& value : key) value += offset;
                const auto parents = transform(places, [&](Index place) { return place / family; });
                CHECK(whole(sortperm(parents, spread(layout, key))) == serial_sortperm(whole(parents), key, 0));
            }
        }
    });
}

TEST_CASE("on a large grid, SORTPERM ranks a short vector in two rounds, with records that do not pack too") {
    const Override two_steps(&Tuning::direct_routing_limit, 1);
    const int ranks = world().size();
    const Grid grid(world(), GENERATE_COPY(GridShape::best_for(ranks), GridShape{ranks, 1}));
    const auto [value_step, key_step] = GENERATE(std::pair(Index{1}, 1U), std::pair(Index{1} << 27, 1U << 29));
    for (const Index count : {0, 1, 5, 900}) {
        CAPTURE(count, value_step);
        Random random(count);
        const Layout layout(grid, 3000, Distribution::dealt);
        auto x = random_entries<Index>(random, layout.size(), count, 15);
        for (auto& entry : x) entry.second = entry.second * value_step - 7;
        auto key = random_values<unsigned>(random, layout.size(), 7);
        for (unsigned& value : key) value *= key_step;
        const auto values = spread(layout, x);
        const auto keys = spread(layout, key);
        reset_counters();
        const auto places = sortperm(values, keys, 10);
        const Index rounds = counters()[static_cast<std::size_t>(Primitive::sortperm)].collectives;
        if (grid.rows() > 1) CHECK(rounds == 1 + 2);  // the first finds the range of the values
        CHECK(places.size() == std::ssize(x));
        CHECK(std::ranges::is_sorted(places.values()));
        CHECK(whole(places) == serial_sortperm(x, key, 10));
    }
}

TEST_CASE("labels keep their first value, and roll back") {
    const Layout layout(world_grid(), 2000, Distribution::dealt);
    Labels<int> labels(layout);
    set(labels, spread(layout, std::map<Index, int>{{3, 30}, {1999, 40}}));
    const auto checkpoint = labels.checkpoint();
    set(labels, spread(layout, std::map<Index, int>{{3, 31}, {700, 50}}));
    CHECK(whole(labels.since()) == std::map<Index, int>{{3, 30}, {700, 50}, {1999, 40}});
    labels.rollback(checkpoint);
    CHECK(whole(labels.since()) == std::map<Index, int>{{3, 30}, {1999, 40}});
    CHECK(select(SparseVector(Indices(layout)), unset(labels)).size() == 1998);
}

TEST_CASE("LeastUnset walks the indices by (key, index), past those labelled meanwhile") {
    const Layout layout(world_grid(), 6);
    const auto key = spread(layout, std::vector<unsigned>{2, 1, 2, 0, 1, 0});
    Labels<int> labels(layout);
    LeastUnset seeds(key, labels);
    std::vector<Index> order;
    while (const auto seed = seeds.next()) {
        order.push_back(*seed);
        set(labels, SparseVector<int>(layout, *seed, 0));
        if (*seed == 5) set(labels, SparseVector<int>(layout, 4, 0));
    }
    CHECK(order == std::vector<Index>{3, 5, 1, 0, 2});
}

TEST_CASE("gather, scatter and invert equal plain indexing") {
    for_many_layouts([](const Layout& layout, Random& random) {
        const Index n = layout.size();
        const auto y = random_values<Index>(random, n, 1000);
        const auto at = random_entries<Index>(random, n, n, n / 50 + 1);
        std::map<Index, Index> gathered;
        std::vector<Index> sums(y.size());
        for (const auto& [index, target] : at) {
            gathered[index] = y[target];
            sums[target] += y[index];
        }
        CHECK(whole(gather(spread(layout, y), spread(layout, at))) == gathered);
        DenseVector<Index> scattered(layout, 0);
        scatter<Plus>(scattered, spread(layout, at), spread(layout, y));
        CHECK(whole(scattered) == sums);

        const std::vector<Index> order = random.permutation(n);
        std::vector<Index> inverse(order.size());
        for (Index k = 0; k < n; ++k) inverse[order[k]] = k;
        CHECK(whole(invert(spread(Layout(world_grid(), n), order), layout)) == inverse);
    });
}

TEST_CASE("wrong operands are refused on every rank") {
    const Layout three(world_grid(), 3);
    DenseVector<Index> y(three, 0);
    CHECK_THROWS_WITH(set(y, SparseVector<Index>(Layout(world_grid(), 4))), "set: the operands have 3 and 4 entries");
    CHECK_THROWS_AS(SparseVector<int>(three, 3, 0), Error);
    CHECK_THROWS_AS(gather(y, SparseVector<Index>(three, 1, 9)), Error);
    CHECK_THROWS_WITH(invert(y, three), ContainsSubstring("no permutation"));
    CHECK_THROWS_WITH(spread<double>(three, three, {{0, 3, 1.0}}), "an entry lies outside the 3 x 3 matrix");
    CHECK_THROWS_WITH(Graph(spread<double>(three, Layout(world_grid(), 2), {})), ContainsSubstring("3 x 2"));
}

}  // namespace
}  // namespace semigrid::test
