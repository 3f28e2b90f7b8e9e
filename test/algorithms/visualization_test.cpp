#include <thread>

#include <semigrid/algorithms/visualization/acquisition.hpp>
#include <semigrid/algorithms/visualization/colouring.hpp>
#include <semigrid/test/support/visualization.hpp>

namespace semigrid::test {
namespace {

Index block_by_definition(Index index, Index size, Index blocks) {
    return static_cast<Index>((2 * Wide(index) + 1) * blocks / (2 * Wide(size)));
}

template <class Function>
EntryMap direct_means(const std::vector<Entry>& entries, Index m, Index n, Resolution b, Function function) {
    std::vector<double> heights(static_cast<std::size_t>(b.rows));
    std::vector<double> widths(static_cast<std::size_t>(b.columns));
    for (Index i = 0; i < m; ++i) ++heights[block_by_definition(i, m, b.rows)];
    for (Index j = 0; j < n; ++j) ++widths[block_by_definition(j, n, b.columns)];
    EntryMap means;
    for (const Entry& a : entries) {
        if (const double term = function({a.real, a.imag}); term != 0) {
            means[{block_by_definition(a.row, m, b.rows), block_by_definition(a.column, n, b.columns)}] += term;
        }
    }
    for (auto& [block, sum] : means)
        sum = static_cast<float>(sum.real() / (heights[block.first] * widths[block.second]));
    return means;
}

TEST_CASE("the block rule is exact at every block's edge, up to 2^62") {
    Random random(1);
    Index wrong = 0;
    for (int trial = 0; trial < 3000; ++trial) {
        const Index size = trial % 3 == 0 ? (Index{1} << (trial % 2 == 0 ? 62 : 31)) - trial / 6
                                          : 1 + random.below(Index{1} << (1 + trial % 62));
        const Index blocks =
            trial % 7 == 0 ? size : 1 + random.below(std::min(size, Index{1} << (1 + random.below(62))));
        const BlockMap map(size, blocks);
        const Index block = random.below(blocks);
        for (const Index index : {map.begin(block), map.begin(block + 1) - 1}) {
            wrong +=
                static_cast<Index>(map.block_of(index) != block || block_by_definition(index, size, blocks) != block);
        }
        wrong += static_cast<Index>(map.begin(blocks) != size);
    }
    CHECK(wrong == 0);
}

TEST_CASE("B's size follows A's proportions and the limit given") {
    const auto sides = [](Resolution b) { return std::array{b.rows, b.columns}; };
    using Sides = std::array<Index, 2>;
    CHECK(sides(Resolution::with_file_size(1'000'000, 1'000'000, Index{4} << 30)) == Sides{32768, 32768});
    CHECK(sides(Resolution::with_file_size(100, 100, 399)) == Sides{9, 9});
    CHECK(sides(Resolution::with_rows(219, 85, 10)) == Sides{10, 4});
    CHECK(sides(Resolution::with_rows(20, 30, 500)) == Sides{20, 30});
    CHECK(sides(Resolution::standard(5000, 10000)) == Sides{512, 1024});
    CHECK(sides(Resolution::standard(3, Index{1} << 62)) == Sides{1, 1024});
    CHECK(sides(Resolution::standard(Index{1} << 62, 3)) == Sides{1024, 1});
    CHECK(sides(Resolution::standard(0, 7)) == Sides{0, 1});
}

TEST_CASE("B equals the direct computation, from any ranks and threads") {
    using Function = std::function<double(std::complex<double>)>;
    const Function cube = [](std::complex<double> a) { return std::pow(std::abs(a.real()), 3); };
    const std::vector<std::pair<VisualFunction, Function>> functions{
        {VisualFunction(), [](std::complex<double> a) { return a != 0.0 ? 1 : 0; }},
        {VisualFunction("abs"), [](std::complex<double> a) { return std::abs(a); }},
        {VisualFunction("real"), [](std::complex<double> a) { return std::abs(a.real()); }},
        {VisualFunction("imag"), [](std::complex<double> a) { return std::abs(a.imag()); }},
        {VisualFunction("cube", cube), cube}};
    const Index m = 1009;
    const Index n = 701;
    const Resolution resolution = Resolution::with_rows(m, n, GENERATE(1, 7, 300, 1009));
    Random random(resolution.rows);
    std::vector<Entry> entries;
    for (int k = 0; k < 5000; ++k) {
        const auto scale = static_cast<double>(random.below(5) - 2);
        entries.push_back({random.below(m), random.below(n), 3 * scale, k % 2 == 0 ? -4 * scale : 0});
    }
    for (const auto& [function, definition] : functions) {
        CAPTURE(function.name());
        Acquisition acquisition(world(), m, n, resolution, function);
        const std::vector<Entry> mine = share_of(entries);
        std::thread other([&] { acquisition.add(std::span(mine).first(mine.size() / 2)); });
        for (const Entry& a : std::span(mine).subspan(mine.size() / 2))
            acquisition.add(a.row, a.column, {a.real, a.imag});
        other.join();
        const VisualizationMatrix b = acquisition.finish();
        CHECK(whole(b) == direct_means(entries, m, n, resolution, definition));
        CHECK(b.header.entries == 5000);
    }
}

TEST_CASE("the adapters take CSR arrays and distributed matrices") {
    const std::vector<int> offsets{1, 3, 4};
    const std::vector<int> columns{1, 4, 3};
    const std::vector<float> values{2, -6, 10};
    Acquisition from_csr(world(), 4, 4, {2, 2}, VisualFunction("abs"));
    if (world().rank() == world().size() - 1) from_csr.add_csr(2, 2, offsets.data(), columns.data(), values.data(), 1);
    Acquisition from_matrix(world(), 4, 4, {2, 2}, VisualFunction("abs"));
    from_matrix.add(
        spread<double>(Layout(world_grid(), 4), Layout(world_grid(), 4), {{2, 0, 2}, {2, 3, -6}, {3, 2, 10}}));
    const EntryMap expected{{{1, 0}, 0.5}, {{1, 1}, 4}};
    CHECK(whole(from_csr.finish()) == expected);
    CHECK(whole(from_matrix.finish()) == expected);
}

TEST_CASE("sums do not stall, and huge blocks and tiny values stay above zero") {
    Acquisition counting(world(), 1, 1, {1, 1}, VisualFunction("abs"));
    for (int k = 0; world().rank() == 0 && k <= 1000; ++k) counting.add(0, 0, k == 0 ? 0x1p24 : 1);
    CHECK(whole(counting.finish()) == EntryMap{{{0, 0}, 0x1p24 + 1000}});

    const Index huge = Index{1} << 62;
    Acquisition sparse(world(), huge, huge, {4, 4}, VisualFunction("abs"));
    if (world().rank() == 0)
        sparse.add(std::vector<Triple<double>>{{huge / 4 - 1, huge / 4, 1}, {huge - 1, 0, 1e-300}});
    CHECK(whole(sparse.finish()) == EntryMap{{{0, 1}, 0x1p-120}, {{3, 0}, 0x1p-149}});
}

TEST_CASE("bad functions and entries are refused on every rank") {
    CHECK_THROWS_WITH(VisualFunction("shifted", [](std::complex<double> a) { return a.real() + 1; }),
                      ContainsSubstring("V(0) must be 0"));
    CHECK_THROWS_AS(by_group(DenseVector<Index>(Layout(world_grid(), 3), 1), 0), Error);
    const auto acquire_one = [](Index row, double value, const char* function) {
        Acquisition acquisition(world(), 5, 5, {5, 5}, VisualFunction(function));
        if (world().rank() == world().size() - 1) acquisition.add(row, 2, value);
        acquisition.finish();
    };
    CHECK_THROWS_WITH(acquire_one(5, 1, "abs"),
                      ContainsSubstring("row 6, column 3 (counting from 1) lies outside the 5 x 5"));
    CHECK_THROWS_WITH(acquire_one(1, std::nan(""), "density"),
                      ContainsSubstring("row 2, column 3 (counting from 1) is NaN or infinite"));
    CHECK_THROWS_WITH(acquire_one(1, -HUGE_VAL, "imag"), ContainsSubstring("NaN or infinite"));
    CHECK_THROWS_WITH(acquire_one(1, 1e300, "abs"), ContainsSubstring("float32 cannot hold"));
}

}  // namespace
}  // namespace semigrid::test
