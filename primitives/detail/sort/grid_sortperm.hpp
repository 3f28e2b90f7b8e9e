// SORTPERM on a grid. Records go to buckets, one on each rank, and their places come back. The buckets are equal
// stretches of the values where that cannot overfill one, as in Azad, Jacquelin, Buluç and Ng (IPDPS 2017). Otherwise
// they come from samples, first for the grid's rows and then within each row (Axtmann et al., SPAA 2015).
// On a large grid, a short vector has no buckets: its records are ranked, as that paper does with its samples.
#pragma once

#include <semigrid/primitives/containers/sparse_vector.hpp>
#include <semigrid/primitives/detail/sort/sort_record.hpp>
#include <semigrid/primitives/detail/storage/grid_exchange.hpp>
#include <semigrid/primitives/model/tuning.hpp>
#include <semigrid/primitives/parallel/splitters.hpp>

namespace semigrid::detail {

/// Whether equal stretches of the values give no rank more than its share of the whole vector, or than a few records.
inline bool stretches_are_safe(const Layout& layout, const GlobalFacts& facts) {
    if (!facts.has_short_range() || facts.most_repeats == 0) return false;
    const int ranks = layout.grid().size();
    const Index values_a_rank = (facts.width + ranks - 1) / ranks;
    return values_a_rank * facts.most_repeats <= std::max(layout.size() / ranks, 4 * tuning().few_records);
}

/// One rank's records on their way to the buckets.
template <class Record>
class Buckets {
public:
    Buckets(const Layout& layout, Buffer<Record> records)
        : layout_(layout), grid_(layout.grid()), records_(std::move(records)), counts_{0, std::ssize(records_)} {}

    /// The values are from 0 to width - 1.
    void fill_by_stretches(Index width) {
        const std::uint64_t scale =
            (static_cast<std::uint64_t>(grid_.size()) << 32) / static_cast<std::uint64_t>(width);
        const auto bucket = [scale](const Record& record) { return static_cast<int>(record.value * scale >> 32); };
        if (!routes_in_two_steps(grid_)) return step(all_members(grid_), bucket);
        const Blocks& rows = layout_.row_blocks();
        const Peers row = grid_row(grid_);
        step(grid_column(grid_), [&](const Record& record) { return rows.block_of(bucket(record)); });
        step(row, [&](const Record& record) { return bucket(record) - row.first; });
    }

    void fill_by_samples() {
        const Index total = grid_.members().template all_reduce<Plus>(std::ssize(records_));
        const bool two_steps = routes_in_two_steps(grid_);
        const Peers first = two_steps ? grid_column(grid_) : all_members(grid_);
        Buffer<Record> samples;
        if (total > tuning().few_records) samples = share_among_members<Record>(grid_, draw(first.count, total, total));
        step_by_splitters(first, std::move(samples));
        if (!two_steps) return;
        samples = {};
        const Peers row = grid_row(grid_);
        if (total > tuning().few_records)
            samples = share_among<Record>(grid_.members(), row, draw(row.count, total / grid_.rows(), total));
        step_by_splitters(row, std::move(samples));
    }

    /// Sorts this rank's bucket, and takes each place to the owner of its index. Gives the number of all records.
    Index return_places(Index first, Entries<Index>& places) && {
        struct Placed {
            Location at;
            Index place;
        };
        const Buffer<Index> indices = indices_in_order(std::move(records_));
        Buffer<Placed> placed(indices.size());
        const Index bucket_first = first + counts_[0];
        for (std::size_t k = 0; k < indices.size(); ++k)
            placed[k] = {layout_.locate(indices[k]), bucket_first + static_cast<Index>(k)};
        placed = route(layout_, std::move(placed), [](const Placed& item) { return item.at.rank; });
        places.resize(placed.size());
        for (std::size_t k = 0; k < placed.size(); ++k) {
            places.slots[k] = placed[k].at.slot;
            places.values[k] = placed[k].place;
        }
        return counts_[1];
    }

private:
    /// Summed over the senders of each step, the headers tell a bucket where it starts, and every rank the total.
    template <class PeerOf>
    void step(Peers peers, PeerOf peer_of) {
        const Record* const records = records_.data();
        const Parcels<Record> parcels = pack(
            records_.size(), peers.count, [&](std::size_t k) { return peer_of(records[k]); },
            [&](std::size_t k) { return records[k]; });
        records_ = {};
        Buffer<HeaderSums> sums(parcels.count());
        for (std::size_t k = 0; k < sums.size(); ++k)
            sums[k] = {counts_[0] + static_cast<Index>(parcels.offsets[k]), counts_[1]};
        records_ = exchange_among<Record>(grid_.members(), peers, parcels, sums, &counts_).items;
    }

    /// Enough of `population` records for `parts` parts. Each rank sorts all the samples, so they stay fewer than its
    /// share of the `total`.
    std::vector<Record> draw(int parts, Index population, Index total) const {
        const Index samples = parts * std::clamp<Index>(total / grid_.size() / parts / 4, 4, 128);
        return draw_samples<Record>(records_, population, samples, mix(grid_.rank(), parts));
    }

    void step_by_splitters(Peers peers, Buffer<Record> samples) {
        sort_records(samples);
        step(peers, Splitters<Record>(samples, peers.count));
    }

    const Layout& layout_;
    const Grid& grid_;
    Buffer<Record> records_;
    HeaderSums counts_;  // records of the lower buckets, and of all, that this rank has heard of
};

/// The common case, compiled once. The values count from facts.lowest if it has a short range.
Index place_compact_records(const Layout& layout, Buffer<CompactRecord> records, std::span<const Slot> slots,
                            const GlobalFacts& facts, Index first, Entries<Index>& places);

/// Gives the number of entries on all ranks. Collective over the members.
template <class T, class Y>
[[gnu::noinline]] Index grid_sortperm(const SparseVector<T>& x, const Y& y, Index first, Entries<Index>& places) {
    if constexpr (FitsIndex<T> && FitsCompactRecord<ValueOf<Y>>) {
        if (const GlobalFacts facts = facts_with_range(x); facts.has_short_range()) {
            const auto offset = [lowest = facts.lowest](T value) { return static_cast<std::uint32_t>(value - lowest); };
            return place_compact_records(x.layout(), records_of<CompactRecord>(x, offset, y), x.slots(), facts, first,
                                         places);
        }
    }
    Buckets buckets(x.layout(), records_of<SortRecord<T, ValueOf<Y>>>(x, std::identity{}, y));
    buckets.fill_by_samples();
    return std::move(buckets).return_places(first, places);
}

}  // namespace semigrid::detail
