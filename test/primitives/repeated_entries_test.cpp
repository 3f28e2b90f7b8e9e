#include <semigrid/primitives/permuted_source.hpp>
#include <semigrid/primitives/repeated_entries.hpp>
#include <semigrid/test/support/streams.hpp>

namespace semigrid::test {
namespace {

/// Each rank streams one stretch of the entries.
class Stretches : public ListSource {
public:
    Stretches(const Shape& shape, std::vector<Entry> entries) : ListSource(shape, {}), all_(std::move(entries)) {}

    void stream(const EntrySink& sink) override {
        ++passes;
        const auto begin = [&](int rank) { return all_.data() + part_begin(all_.size(), rank, world().size()); };
        sink.add({begin(world().rank()), begin(world().rank() + 1)}, 0);
        sink.flush();
    }

    int passes = 0;

private:
    std::vector<Entry> all_;
};

/// The sum of the magnitudes of the summed entries.
double magnitudes(EntrySource& source) {
    double sum = 0;
    with_repeats_summed(source, [&](EntrySource& summed) {
        sum = 0;
        stream_mirrored(summed, {[&](std::span<const Entry> entries, int) {
                            for (const Entry& a : entries) sum += std::abs(a.real);
                        }});
    });
    return world().all_reduce<Plus>(sum);
}

TEST_CASE("repeats are summed wherever they stand, also in parts") {
    const Override parts(&Tuning::held_repeats_bytes, GENERATE(8e9, 9e3));
    const Symmetry symmetry = GENERATE(Symmetry::general, Symmetry::skew);
    Random random(11);
    std::vector<Entry> entries(600);
    for (Entry& a : entries) a = {random.below(20), random.below(20), static_cast<double>(random.below(9) - 4)};
    Stretches source({20, 20, Field::real, symmetry, 600}, entries);
    double expected = 0;
    for (const auto& [at, value] : whole(source)) expected += std::abs(value);
    CHECK(magnitudes(source) == expected);
}

TEST_CASE("a stream that ascends is read once, even through a permutation, and any one repeat is found") {
    const Shape shape{6, 6, Field::real, Symmetry::general, 36};
    const bool by_rows = GENERATE(true, false);
    std::vector<Entry> entries(36);
    for (Index k = 0; k < 36; ++k) entries[k] = by_rows ? Entry{k / 6, k % 6, 1} : Entry{k % 6, k / 6, 1};
    const auto order = spread(Layout(world_grid(), 6), std::vector<Index>{3, 1, 5, 0, 4, 2});
    Stretches ascending(shape, entries);
    PermutedSource permuted(ascending, order);
    CHECK(magnitudes(permuted) == 36);
    CHECK(ascending.passes == 1);
    for (const Index k : {1, 4, 6, 9, 18}) {  // some of these start a rank's stretch
        std::vector<Entry> cancelling = entries;
        cancelling[k] = {entries[k - 1].row, entries[k - 1].column, -1};
        Stretches source(shape, cancelling);
        CHECK(magnitudes(source) == 34);
    }
}

}  // namespace
}  // namespace semigrid::test
