#include <semigrid/primitives/detail/sort/grid_sortperm.hpp>

#include <semigrid/primitives/model/tuning.hpp>

namespace semigrid::detail {
namespace {

/// Ranking takes two rounds on any grid, but a rank handles 1/√p of the records where a bucket has 1/p. So the vector
/// must seem short, and be known not to fill a rank's memory.
bool ranking_pays(const Layout& layout, const GlobalFacts& facts) {
    const Grid& grid = layout.grid();
    if (!routes_in_two_steps(grid)) return false;
    Index most = layout.size();
    if (facts.size != GlobalFacts::unknown) {
        most = facts.size;
    } else if (facts.most_repeats > 0 && facts.most_repeats <= most / facts.width) {
        most = facts.width * facts.most_repeats;
    }
    const int parts = std::min(grid.rows(), grid.columns());
    const Index room = std::max(layout.size() / grid.size(), 64 * tuning().ranked_records);
    return facts.size_or_guess(most) / parts <= tuning().ranked_records && most / parts <= room &&
           most <= std::numeric_limits<Slot>::max();
}

/// A record's place is the number of lesser ones. Each rank counts those of its grid column for the records of its
/// grid row, and the owner adds up the row's counts.
Index place_by_ranking(const Layout& layout, std::span<const CompactRecord> records, std::span<const Slot> slots,
                       Index first, Entries<Index>& places) {
    const Grid& grid = layout.grid();
    PeerRound round(grid.world());
    for (const Peers peers : {grid_row(grid), grid_column(grid)}) {
        round.send_to_each(peers, records);
        round.receive_from(peers);
    }
    Parcels<CompactRecord> shared = round.run<CompactRecord>();
    shared.offsets.resize(static_cast<std::size_t>(grid.columns()) + 1);
    const std::size_t in_row = shared.offsets.back();
    HeaderSums sizes{static_cast<Index>(shared.items.size() - in_row)};
    const Parcels<std::uint32_t> lesser{ranks_among_rest(shared.items, in_row), std::move(shared.offsets)};
    const Parcels<std::uint32_t> counts = to_owners(grid, row_side(layout), lesser, &sizes);

    // With the place in its upper half and the slot in its lower, a number sorts by place.
    Buffer<Index> placed(slots.size());
    std::ranges::copy(slots, placed.begin());
    for (std::size_t column = 0; column < counts.count(); ++column) {
        const std::span<const std::uint32_t> count = counts[column];
        for (std::size_t k = 0; k < count.size(); ++k) placed[k] += Index{count[k]} << 32;
    }
    sort_by_lead(placed);
    places.resize(placed.size());
    for (std::size_t k = 0; k < placed.size(); ++k) {
        places.slots[k] = static_cast<Slot>(placed[k]);
        places.values[k] = first + (placed[k] >> 32);
    }
    return sizes[0];
}

}  // namespace

Index place_compact_records(const Layout& layout, Buffer<CompactRecord> records, std::span<const Slot> slots,
                            const GlobalFacts& facts, Index first, Entries<Index>& places) {
    if (ranking_pays(layout, facts)) return place_by_ranking(layout, records, slots, first, places);
    Buckets buckets(layout, std::move(records));
    if (stretches_are_safe(layout, facts)) {
        buckets.fill_by_stretches(facts.width);
    } else {
        buckets.fill_by_samples();
    }
    return std::move(buckets).return_places(first, places);
}

}  // namespace semigrid::detail
