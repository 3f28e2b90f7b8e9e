#include <cstring>
#include <set>

#include <semigrid/primitives/reduce_by_key.hpp>
#include <semigrid/primitives/shipment.hpp>
#include <semigrid/test/support/sample_graphs.hpp>

namespace semigrid::test {
namespace {

TEST_CASE("ReduceByKey equals a serial map, with few keys and with many") {
    const Index keys = GENERATE(Index{1}, Index{50}, Index{1} << 40);
    Random random(keys);
    std::vector<Indexed<Index>> terms;
    std::map<Index, Index> expected;
    for (int k = 0; k < 5000; ++k) {
        terms.push_back(
            {random.below(100) - 50, keys - 1 - random.below(std::min<Index>(keys, 700)) * (keys / 700 + 1) % keys});
        expected[terms.back().index] += terms.back().value;
    }
    const auto mine = share_of(terms);
    const auto finished = [&](auto finish) {
        ReduceByKey<Plus, Index> sums(world(), keys);
        parallel_parts(mine.size(), max_threads(), [&](int, std::size_t begin, std::size_t end) {
            sums.add(std::span(mine).subspan(begin, end - begin));
        });
        std::vector<std::pair<Index, Index>> found;
        for (const auto& [sum, key] : finish(sums)) found.emplace_back(key, sum);
        return found;
    };
    const auto owned = [&](auto is_mine) {
        std::vector<std::pair<Index, Index>> sums;
        std::copy_if(expected.begin(), expected.end(), std::back_inserter(sums),
                     [&](const auto& sum) { return is_mine(sum.first); });
        return sums;
    };
    const auto owner = [](Index key) { return static_cast<int>(key % world().size()); };
    on_one_and_many_threads([&] {
        CHECK(finished([&](auto& sums) { return sums.finish(owner); }) ==
              owned([&](Index key) { return owner(key) == world().rank(); }));
        CHECK(finished([&](auto& sums) { return sums.finish_on_few([&](Index key) { return owner(key) % 2; }); }) ==
              owned([&](Index key) { return owner(key) % 2 == world().rank(); }));
        CHECK(finished([](auto& sums) { return sums.finish_on_rank_0(); }) ==
              owned([](Index) { return world().rank() == 0; }));
    });
}

TEST_CASE("running totals lay the entries end to end") {
    Random random(2);
    const auto lengths = random_entries<Index>(random, 900, GENERATE(0, 3, 600), 9);
    const auto starts = whole(running_total(spread(Layout(square_grid(), 900, Distribution::dealt), lengths)));
    std::multiset<std::pair<Index, Index>> stretches;
    for (const auto& [index, start] : starts) stretches.emplace(start, start + lengths.at(index));
    CHECK(stretches.size() == lengths.size());
    Index end = 0;
    for (const auto& stretch : stretches) CHECK(stretch.first == std::exchange(end, stretch.second));
}

using EdgeList = std::vector<std::pair<Index, Index>>;

/// By column and then row, as a block keeps them.
template <class Keep>
EdgeList edges_among(const Sample& sample, Keep keep) {
    std::set<std::pair<Index, Index>> edges;
    for (const auto [from, to] : sample.edges) {
        if (from != to && keep(from) && keep(to)) edges.insert({{from, to}, {to, from}});
    }
    return {edges.begin(), edges.end()};
}

TEST_CASE("shipping gives each rank the subgraph that its vertices induce") {
    for (const Sample& sample : sample_graphs()) {
        CAPTURE(sample.name);
        on_every_kind_of_grid([&](const Grid& grid) {
            const Graph graph(grid, sample.order, share_of(sample.edges));
            Random random(sample.order);
            const auto destination =
                random_entries<int>(random, sample.order, 2 * sample.order, std::min(grid.size(), 3));
            const auto is_mine = [&](Index v) { return destination.contains(v) && destination.at(v) == grid.rank(); };
            reset_counters();
            const Shipment shipment = ship(graph, spread(graph.vertices(), destination));
            EdgeList found;
            shipment.graph.for_each_local_entry([&](Index row, Index column, bool) {
                found.emplace_back(shipment.originals[column], shipment.originals[row]);
            });
            CHECK(found == edges_among(sample, is_mine));
            CHECK(world().all_reduce<Plus>(entries_shipped() - std::ssize(found)) == 0);

            found.clear();
            ship_to_rank_0(graph).for_each_local_entry(
                [&](Index row, Index column, bool) { found.emplace_back(column, row); });
            CHECK(found == edges_among(sample, [&](Index) { return grid.rank() == 0; }));

            for (const int ranks : {1, (world().size() + 1) / 2, world().size()}) {
                const Grid other(world(), GridShape::best_for(ranks));
                const auto block_of = [](const Graph& whole) {
                    EdgeList block;
                    whole.for_each_local_entry([&](Index row, Index column, bool) { block.emplace_back(column, row); });
                    return block;
                };
                const EdgeList expected = block_of(Graph(other, sample.order, share_of(sample.edges)));
                CHECK(block_of(ship_to_grid(graph, other)) == expected);
            }
        });
    }
    const Graph graph(world_grid(), 2, share_of<Edge>({{0, 1}}));
    CHECK_THROWS_WITH(ship(graph, SparseVector<int>(graph.vertices(), 1, 99)), "ship: rank 99 is not on the grid");
}

TEST_CASE("the allocator's blocks are aligned, apart and reused") {
    std::vector<std::pair<unsigned char*, std::size_t>> blocks;
    for (const std::size_t wanted :
         {1, 256, 257, 5000, 65536, 65537, 700000, 700000, 1 << 20, 2 << 20, (16 << 20) + 1}) {
        const std::size_t bytes = detail::block_size(wanted);
        auto* const block = static_cast<unsigned char*>(detail::allocate_block(bytes));
        CHECK(bytes >= wanted);
        CHECK(reinterpret_cast<std::uintptr_t>(block) % 64 == 0);
        std::memset(block, static_cast<int>(blocks.size()), bytes);
        blocks.emplace_back(block, bytes);
    }
    for (std::size_t k = 0; k < blocks.size(); ++k) {
        const auto [block, bytes] = blocks[k];
        CHECK(std::memcmp(block, std::vector<unsigned char>(bytes, k).data(), bytes) == 0);
        detail::free_block(block, bytes);
    }
    void* const first = detail::allocate_block(512);
    detail::free_block(first, 512);
    void* const second = detail::allocate_block(512);
    CHECK(second == first);
    detail::free_block(second, 512);
    CHECK(detail::free_lists.room <= detail::recycled_bytes_limit);
    CHECK_THROWS_AS(Buffer<char>(std::size_t{1} << 62), std::bad_alloc);
}

template <class T, class Key>
void check_places(const Grid& grid, const std::map<Index, T>& values, const std::vector<Key>& keys) {
    std::vector<std::tuple<T, Key, Index>> records;
    records.reserve(values.size());
    for (const auto& [index, value] : values) records.emplace_back(value, keys[index], index);
    std::sort(records.begin(), records.end());
    std::map<Index, Index> expected;
    for (const auto& record : records) expected.emplace(std::get<2>(record), 7 + std::ssize(expected));
    const Layout layout(grid, std::ssize(keys), Distribution::dealt);
    const auto places = sortperm(spread(layout, values), spread(layout, keys), 7);
    CHECK(places.size() == std::ssize(values));
    CHECK(std::ranges::is_sorted(places.values()));
    CHECK(whole(places) == expected);
}

TEST_CASE("SORTPERM equals a serial sort on every kind of grid, with skewed values and long keys") {
    const Index count = GENERATE(0, 5, 6000);
    on_every_kind_of_grid([&](const Grid& grid) {
        Random random(count);
        for (const Index range : {Index{1}, Index{40}, Index{1} << 30, Index{1} << 50}) {
            auto values = random_entries<Index>(random, 4000, count, range);
            for (auto& [index, value] : values) value = index % 3 == 0 ? value : range / 2;
            check_places(grid, values, random_values<std::uint32_t>(random, 4000, range == 40 ? 3 : Index{1} << 32));
        }
        check_places(grid, random_entries<double>(random, 4000, count, 9), random_values<int>(random, 4000, 5));
    });
}

TEST_CASE("on one rank, SORTPERM equals a serial sort where the values' range only just fits 32 bits, or does not") {
    const Index lowest = GENERATE(std::numeric_limits<Index>::min(), Index{-5});
    const Index highest = lowest + (Index{1} << 32) - GENERATE(0, 1);
    const Index key_range = GENERATE(Index{3}, Index{1} << 32);
    Random random(key_range);
    auto values = random_entries<Index>(random, 2000, 3000, 300);
    for (auto& [index, value] : values) value = index % 2 == 0 ? lowest + value / 100 : highest - value;
    values[1] = highest;
    const auto keys = random_values<std::uint32_t>(random, 2000, key_range);
    on_one_and_many_threads([&] { check_places(Grid(world(), GridShape{1, 1}), values, keys); });
}

TEST_CASE("the children of one hub are sorted by all ranks, and not in one bucket") {
    const Index n = 60000;
    std::vector<Edge> edges;
    for (Index k = 1; k < n; ++k) edges.push_back({0, k});
    const Override two_steps(&Tuning::direct_routing_limit, GENERATE(1, 16));
    const Graph graph(world_grid(), n, share_of(edges));
    const auto children = spmspv<Select2ndMin>(graph, SparseVector<Index>(graph.vertices(), 0, 0));
    reset_counters();
    CHECK(sortperm(children).size() == n - 1);
    // A record of 16 bytes takes up to two steps to its bucket, and its place two back.
    CHECK(counters()[static_cast<std::size_t>(Primitive::sortperm)].bytes < 64 * n / world_grid().size());
}

}  // namespace
}  // namespace semigrid::test
