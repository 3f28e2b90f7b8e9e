#include <semigrid/primitives/parallel/machine.hpp>
#include <semigrid/test/support/helpers.hpp>

namespace semigrid::test {
namespace {

TEST_CASE("exchange delivers every parcel, also in many messages and with collective headers") {
    const auto count = [](int from, int to) { return static_cast<std::size_t>((from * 7 + to * 3) % 5 * 11); };
    const auto item = [](int from, int to, std::size_t k) {
        return from * 1000000 + to * 1000 + static_cast<Index>(k);
    };
    const Override limit(detail::message_bytes_limit, GENERATE(std::size_t{13}, std::size_t{1} << 30));
    const Override headers(detail::collective_headers_from, GENERATE(2, 32));
    Parcels<Index> parcels{{}, {0}};
    std::vector<Index> expected;
    for (int rank = 0; rank < world().size(); ++rank) {
        for (std::size_t k = 0; k < count(world().rank(), rank); ++k)
            parcels.items.push_back(item(world().rank(), rank, k));
        parcels.offsets.push_back(parcels.items.size());
        for (std::size_t k = 0; k < count(rank, world().rank()); ++k) expected.push_back(item(rank, world().rank(), k));
    }
    const auto received = exchange(world(), parcels);
    CHECK(std::vector(received.items.begin(), received.items.end()) == expected);
    CHECK(received[0].size() == count(0, world().rank()));
}

TEST_CASE("a failure on one rank is thrown on all") {
    const auto fail_on_last = [] {
        if (world().rank() == world().size() - 1) throw std::bad_alloc();
    };
    CHECK_THROWS_WITH(agree(world(), fail_on_last), "out of memory");
    CHECK_THROWS_WITH(world_grid().run([] { throw Error("on the members"); }), "on the members");
    CHECK(world_grid().run([] { return world_grid().team().all_reduce<Plus>(1); }) == world_grid().size());
    CHECK_THROWS_WITH(require_memory(world(), world().rank() == 0 ? 1e15 : 0, "this"),
                      SEMIGRID_CONTAINS("this needs about 1000000.0 GB"));
}

TEST_CASE("a layout holds each index once, in ascending slots") {
    const Index size = GENERATE(0, 1, 5, 103, 2000, 5003);
    const Layout layout(world_grid(), size, GENERATE(Distribution::blocks, Distribution::dealt));
    const std::vector<Index> mine = ind(SparseVector(Indices(layout)));
    Index wrong = 0;
    for (Slot slot = 0; slot < std::ssize(mine); ++slot) {
        const Location location = layout.locate(mine[slot]);
        const auto [block, position] = layout.locate_in_block(mine[slot]);
        wrong += static_cast<Index>(location.rank != world().rank() || location.slot != slot ||
                                    layout.index_in_block(block, position) != mine[slot]);
    }
    CHECK(wrong == 0);
    std::vector<Index> all = from_all_ranks(mine);
    std::sort(all.begin(), all.end());
    std::vector<Index> expected(static_cast<std::size_t>(size));
    std::iota(expected.begin(), expected.end(), 0);
    CHECK(all == expected);
}

TEST_CASE("indices above 2^31 work wherever the blocks stay below it") {
    const Index size = 4'000'000'000;
    if (world_grid().side() == 1) {
        CHECK_THROWS_WITH(Layout(world_grid(), size), SEMIGRID_CONTAINS("4000000000 rows are too many"));
        return;
    }
    const Layout layout(world_grid(), size, GENERATE(Distribution::blocks, Distribution::dealt));
    const std::vector<Index> indices{7, 2'500'000'000, size - 1};
    const auto x = sparse_vector<Index>(layout, indices, std::vector<Index>{5, 5, 1});
    CHECK(whole(sortperm(x)) == std::map<Index, Index>{{size - 1, 0}, {7, 1}, {2'500'000'000, 2}});
    CHECK(reduce<Max>(x, Indices(layout)) == size - 1);
}

TEST_CASE("a banded graph fills the blocks evenly") {
    std::vector<Edge> edges;
    for (Index k = 1; k < 60000; ++k) edges.push_back({k - 1, k});
    const Graph graph(world_grid(), 60000, share_of(edges));
    CHECK(graph.entries() == 2 * std::ssize(edges));
    CHECK(world().all_reduce<Max>(graph.local_entries()) * world_grid().size() < graph.entries() * 5 / 4);
}

TEST_CASE("the primitives work on a part of the ranks") {
    const Grid grid(world().split(world().rank() < 4 ? 0 : 1));
    const Graph graph(grid, 3, share_of<Edge>({{0, 1}, {1, 2}}, grid.world()));
    const auto reached = spmspv<Select2ndMin>(graph, SparseVector<int>(graph.vertices(), 1, 8));
    CHECK(whole(reached) == std::map<Index, int>{{0, 8}, {2, 8}});
}

}  // namespace
}  // namespace semigrid::test
