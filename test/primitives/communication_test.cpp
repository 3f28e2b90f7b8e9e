#include <semigrid/primitives/parallel/machine.hpp>
#include <semigrid/test/support/data_limit.hpp>
#include <semigrid/test/support/helpers.hpp>

namespace semigrid::test {
namespace {

TEST_CASE("exchange delivers every parcel, also in many messages, relayed, and with collective headers") {
    const auto count = [](int from, int to) { return static_cast<std::size_t>((from * 7 + to * 3) % 5 * 11); };
    const auto item = [](int from, int to, std::size_t k) {
        return from * 1000000 + to * 1000 + static_cast<Index>(k);
    };
    const Override limit(&Tuning::message_bytes_limit, GENERATE(std::size_t{13}, std::size_t{1} << 30));
    const Override headers(&Tuning::collective_headers_from, GENERATE(2, 32));
    const Override short_arrays(&Tuning::short_array_bytes, GENERATE(std::size_t{100}, std::size_t{8000}));
    const Override relayed_arrays(&Tuning::relayed_array_bytes, 2 * tuning().short_array_bytes);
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
    CHECK_THROWS_WITH(square_grid().run([] { throw Error("on the members"); }), "on the members");
    CHECK(square_grid().run([] { return square_grid().team().all_reduce<Plus>(1); }) == square_grid().size());
    CHECK_THROWS_WITH(require_memory(world(), world().rank() == 0 ? 1e15 : 0, "this"),
                      ContainsSubstring("this needs about 1000000.0 GB"));
}

TEST_CASE("arrays of every length around a mailbox's sizes arrive whole, two to a rank and round after round") {
    const int next = (world().rank() + 1) % world().size();
    const int previous = (world().rank() + world().size() - 1) % world().size();
    for (const std::size_t length : {0, 1, 40, 41, 72, 73, 105, 6120, 6121, 8000, 8001, 9000, 3}) {
        const std::vector<char> first(length, static_cast<char>(world().rank()));
        const std::vector<char> second(length / 2, 'x');
        detail::PeerRound round(world());
        round.send_to_each<char>({next, 0, 1}, first);
        round.send_to_each<char>({next, 0, 1}, second);
        round.receive_from({previous, 0, 2});
        const Parcels<char> received = round.run<char>();
        CHECK(std::ranges::equal(received[0], std::vector<char>(length, static_cast<char>(previous))));
        CHECK(std::ranges::equal(received[1], second));
    }
}

TEST_CASE("a misuse on one rank is an Error on all") {
    const bool culprit = world().rank() == world().size() - 1;
    const Parcels<int> parcels{{}, std::vector<std::size_t>(world().size() + (culprit ? 2 : 1))};
    CHECK_THROWS_MATCHES(exchange(world(), parcels), Error, Message("exchange needs one parcel a rank"));
    DenseVector<int> y(Layout(world_grid(), 10));
    const std::vector<Index> indices{3};
    const std::vector<int> values(culprit ? 2 : 1);
    CHECK_THROWS_AS(scatter(y, indices, values), Error);
    CHECK_THROWS_AS(sparse_vector<int>(y.layout(), indices, values), Error);
    CHECK_THROWS_AS(Grid(world(), {world().size(), 2}), Error);
}

TEST_CASE("the best grid uses every rank, unless its rows would be long or its blocks too large") {
    const auto shape = [](int ranks, Index longest = 0) {
        const auto [rows, columns] = GridShape::best_for(ranks, longest);
        return std::pair(rows, columns);
    };
    for (const auto& [rows, columns] : {std::pair(1, 1), {1, 2}, {1, 7}, {2, 4}, {3, 4}, {4, 8}, {8, 16}, {16, 16}})
        CHECK(shape(rows * columns) == std::pair(rows, columns));
    CHECK(shape(11) == std::pair(2, 5));
    CHECK(shape(127) == std::pair(9, 14));
    CHECK(shape(5, 3'000'000'000) == std::pair(2, 2));
    CHECK(square_grid().size() == square_grid().rows() * square_grid().rows());
}

class NoEntries : public EntrySource {
public:
    NoEntries(const Communicator& comm, Index order) : comm_(comm), order_(order) {}
    const Communicator& communicator() const override { return comm_; }
    std::string name() const override { return "an empty matrix"; }
    Shape shape() const override { return {order_, order_}; }
    void stream(const EntrySink& sink) override { sink.flush(); }

private:
    Communicator comm_;
    Index order_;
};

TEST_CASE("the memory check counts the arrays that fall only with the grid's side") {
    const Grid& grid = world_grid();
    if (grid.size() == 1) return;
    // A rank's share of the vectors and its column starts would fit the limit. With its blocks' vectors they do not.
    const Index rows = 200'000'000;
    const auto limit = static_cast<rlim_t>(rows * 48 / grid.size() + rows * 8 / grid.columns());
    if (!DataLimit::leaves_room(limit)) return;
    NoEntries empty(world(), rows);
    const DataLimit lowered(limit);
    CHECK_THROWS_WITH(Graph(grid, empty), ContainsSubstring("needs about"));
}

TEST_CASE("a layout holds each index once, in ascending slots") {
    const Index size = GENERATE(0, 1, 5, 103, 2000, 5003);
    const Layout layout(GENERATE(true, false) ? world_grid() : square_grid(), size,
                        GENERATE(Distribution::blocks, Distribution::dealt));
    const std::vector<Index> mine = ind(SparseVector(Indices(layout)));
    Index wrong = 0;
    for (Slot slot = 0; slot < std::ssize(mine); ++slot) {
        const Location location = layout.locate(mine[slot]);
        const Blocks& blocks = layout.row_blocks();
        const Slot position = blocks.offset_of(location.rank) + slot;
        wrong +=
            static_cast<Index>(location.rank != world().rank() || location.slot != slot ||
                               layout.index_in_block(blocks, blocks.block_of(location.rank), position) != mine[slot]);
    }
    CHECK(wrong == 0);
    std::vector<Index> all = from_all_ranks(mine);
    std::sort(all.begin(), all.end());
    std::vector<Index> expected(static_cast<std::size_t>(size));
    std::iota(expected.begin(), expected.end(), 0);
    CHECK(all == expected);
    CHECK(std::ranges::equal(replicate(Indices(layout)), expected));
}

TEST_CASE("indices above 2^31 work wherever the blocks stay below it") {
    const Index size = 4'000'000'000;
    if (world_grid().rows() == 1) {
        CHECK_THROWS_WITH(Layout(world_grid(), size), ContainsSubstring("4000000000 rows are too many"));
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
