#include <set>

#include <semigrid/test/support/tables.hpp>

namespace semigrid::test {
namespace {

using Numbers = std::map<Index, Index>;

TEST_CASE("sparse vectors unite, intersect and select from each other") {
    for_each_size_and_grid([](const Operands& size, Random& random, auto dealt) {
        const Numbers first = random_entries<Index>(random, size.rows, size.entries, 50);
        const Numbers second = random_entries<Index>(random, size.rows, size.entries / 2, 50);
        const auto x = spread(dealt(size.rows), first);
        const auto y = spread(x.layout(), second);
        Numbers sum = second;
        Numbers joined = second;
        Numbers product;
        Numbers inside;
        Numbers outside;
        for (const auto& [i, value] : first) {
            sum[i] += value;
            joined.emplace(i, value);
            (second.contains(i) ? inside : outside)[i] = value;
            if (second.contains(i)) product[i] = value * second.at(i);
        }
        CHECK(whole(elementwise_sum(x, y)) == sum);
        CHECK(whole(join(x, y)) == joined);
        CHECK(whole(join(x, x)) == first);
        CHECK(whole(elementwise_product(x, y)) == product);
        CHECK(whole(select(x, y)) == inside);
        CHECK(whole(select(x, complement(y))) == outside);

        DenseVector<int> marks(x.layout(), 1);
        set(marks, x, 5);
        set<Plus>(marks, y, 10);
        std::vector<int> expected(size.rows);
        for (Index i = 0; i < size.rows; ++i) expected[i] = (first.contains(i) ? 5 : 1) + (second.contains(i) ? 10 : 0);
        CHECK(whole(marks) == expected);
    });
}

TEST_CASE("the k greatest, the sums by key and a dense vector's places equal the serial ones") {
    for_each_size_and_grid([](const Operands& size, Random& random, auto dealt) {
        const Numbers given = random_entries<Index>(random, size.rows, size.entries, 20);
        const auto keys = random_values<Index>(random, size.rows, size.columns);
        const auto x = spread(dealt(size.rows), given);
        const auto key = spread(x.layout(), keys);
        std::set<std::pair<Index, Index>> falling;
        Numbers sums;
        for (const auto& [i, value] : given) {
            falling.emplace(-value, i);
            sums[keys[i]] += value;
        }
        Numbers greatest;
        for (auto next = falling.begin(); next != falling.end() && greatest.size() < 7; ++next)
            greatest[next->second] = -next->first;
        CHECK(whole(select_greatest(x, 7)) == greatest);
        CHECK(whole(reduce_by_key<Plus>(x, key, dealt(size.columns))) == sums);

        std::set<std::pair<Index, Index>> rising;
        for (Index i = 0; i < size.rows; ++i) rising.emplace(keys[i], i);
        std::vector<Index> places(size.rows);
        for (Index place = 0; const auto& entry : rising) places[entry.second] = place++;
        CHECK(whole(sortperm(key)) == places);
    });
}

TEST_CASE("random values depend on the seed and the index alone, and shortcut finds each root") {
    const auto alone = whole(semigrid::random_values(Layout(Grid::of_this_rank(), 3000), 4));
    const Layout dealt(world_grid(), 3000, Distribution::dealt);
    CHECK(whole(semigrid::random_values(dealt, 4)) == alone);
    CHECK(whole(semigrid::random_values(dealt, 5)) != alone);
    CHECK(std::set(alone.begin(), alone.end()).size() == alone.size());

    Random random(8);
    std::vector<Index> parents(3000);
    std::vector<Index> roots(3000);
    for (Index i = 0; i < 3000; ++i) {
        parents[i] = random.below(50) == 0 ? i : i - random.below(std::min<Index>(i, 6) + 1);
        roots[i] = parents[i] == i ? i : roots[parents[i]];
    }
    on_one_and_many_threads([&] {
        auto forest = spread(dealt, parents);
        shortcut(forest);
        CHECK(whole(forest) == roots);
    });
}

TEST_CASE("Plus counts bools, and does not wrap in a short type") {
    const Layout layout(world_grid(), 1000);
    CHECK(reduce<Plus>(view([](Index i) { return i % 4 == 0; }, Indices(layout))) == 250);
    CHECK(reduce<Plus>(SparseVector(DenseVector<std::uint8_t>(layout, 200))) == 200000);
    CHECK(reduce<Plus>(DenseVector<int>(layout, 1 << 30)) == Index{1000} << 30);
}

TEST_CASE("a NaN sorts last and leaves the others in order, and is neither least nor greatest") {
    on_every_kind_of_grid([](const Grid& grid) {
        const auto order = Random(9).permutation(1500);
        const auto places_of = [](Index place) { return place < 1499 ? static_cast<double>(place) : std::nan(""); };
        const auto places = spread(Layout(grid, 1500), order);
        const auto y = view(places_of, places);
        CHECK(whole(sortperm(y)) == order);
        CHECK(whole(sortperm(SparseVector(DenseVector<int>(y.layout(), 0)), y)) == whole(SparseVector(places)));
        CHECK((reduce<Min>(y) == 0 && reduce<Max>(y) == 1498));
    });
}

TEST_CASE("a view keeps the temporaries that it was made from") {
    const Layout layout(world_grid(), 500);
    const auto doubled = view([](Index value) { return 2 * value; }, DenseVector<Index>(layout, 3));
    const Degrees degrees(Graph(world_grid(), 500, share_of<Edge>({{0, 1}, {1, 2}})));
    const DenseVector<Index> takes_freed_memory(layout, -1);
    CHECK(reduce<Plus>(doubled) == 3000);
    CHECK(reduce<Plus>(degrees) == 4);
}

TEST_CASE("a vector on another layout is refused on any number of ranks") {
    const Graph graph(world_grid(), 10, share_of<Edge>({{0, 1}}));
    CHECK_THROWS_WITH(spmspv<Select2ndMin>(graph, SparseVector<Index>(Layout(world_grid(), 10), 0, 0)),
                      ContainsSubstring("layout of the matrix"));
}

TEST_CASE("a scatter from its own target reads the values as they were") {
    const Override batches(&Tuning::scatter_batch, 50);
    const auto order = Random(10).permutation(2000);
    DenseVector<Index> y(Indices(Layout(world_grid(), 2000)));
    scatter(y, SparseVector(spread(y.layout(), order)), y);
    std::vector<Index> inverse(2000);
    for (Index i = 0; i < 2000; ++i) inverse[order[i]] = i;
    CHECK(whole(y) == inverse);
}

TEST_CASE("labels refuse a checkpoint that a rollback has passed") {
    const Layout layout(world_grid(), 9);
    Labels<Index> labels(layout);
    const auto start = labels.checkpoint();
    set(labels, SparseVector<Index>(layout, 1, 1));
    const auto stale = labels.checkpoint();
    labels.rollback(start);
    set(labels, spread(layout, Numbers{{0, 2}, {2, 2}}));
    CHECK_THROWS_WITH(labels.rollback(stale), ContainsSubstring("checkpoint"));
    labels.rollback(start);
    CHECK(labels.since().empty());
}

TEST_CASE("idle ranks hear of any exception") {
    const Grid grid(world(), {1, 1});
    CHECK_THROWS_WITH(grid.run([] { throw std::domain_error("lost"); }), "lost");
    CHECK(grid.run([] { return 3; }) == 3);
}

}  // namespace
}  // namespace semigrid::test
