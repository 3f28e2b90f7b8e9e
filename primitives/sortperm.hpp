// SORTPERM: each entry's place in sorted order. On a grid it is the bucket sort by parent of Azad, Jacquelin, Buluç
// and Ng (IPDPS 2017) where the range of the values is known, and a sample sort otherwise.
#pragma once

#include <semigrid/primitives/containers/sparse_vector.hpp>
#include <semigrid/primitives/detail/sort/sibling_sort.hpp>
#include <semigrid/primitives/detail/sort/splitters.hpp>
#include <semigrid/primitives/parallel/exchange.hpp>

namespace semigrid {
namespace detail {

template <class T, class Key>
struct SortRecord {
    T value;
    Index index;
    Key key;

    friend bool operator<(const SortRecord& a, const SortRecord& b) {
        if (a.value < b.value || b.value < a.value) return a.value < b.value;
        return Indexed<Key>{a.key, a.index} < Indexed<Key>{b.key, b.index};
    }
};

template <class T, class Y>
auto sort_records(const SparseVector<T>& x, const Y& y) {
    Buffer<SortRecord<T, ValueOf<Y>>> records(x.slots().size());
    parallel_for(records.size(), [&](std::size_t k) {
        const Slot slot = x.slots()[k];
        records[k] = {x.values()[k], x.layout().index(slot), y[slot]};
    });
    return records;
}

template <class Record>
void sort_locally(Buffer<Record>& records) {
    sort_by_lead(
        records, [](const Record& record) { return leading_bits(record.value); }, std::less{});
}

template <class T, class Y>
void sortperm_on_one_rank(const SparseVector<T>& x, const Y& y, Index first, Entries<Index>& places) {
    const std::size_t count = x.slots().size();
    places.resize(count);
    if (count == 1) {
        places.slots[0] = x.slots()[0];
    } else if (ascends(x.values())) {
        SiblingSort(x.slots(), x.values(), y, places.slots.data()).run();
    } else {
        auto records = sort_records(x, y);
        sort_locally(records);
        for (std::size_t k = 0; k < count; ++k) places.slots[k] = static_cast<Slot>(records[k].index);
    }
    std::iota(places.values.begin(), places.values.end(), first);
}

template <class T, class Record>
Parcels<Record> into_buckets(const Communicator& team, const Buffer<Record>& records, const Knowledge& known) {
    const auto record = [&](std::size_t k) { return records[k]; };
    if constexpr (std::integral<T>) {
        if (known.width >= team.size()) {
            const double buckets_per_value = team.size() / static_cast<double>(known.width);
            const auto bucket = [&](std::size_t k) {
                const auto offset = static_cast<double>(static_cast<Index>(records[k].value) - known.lowest);
                return std::min(static_cast<int>(offset * buckets_per_value), team.size() - 1);
            };
            return pack(records.size(), team.size(), bucket, record);
        }
    }
    const auto rank_of = choose_splitters<Record>(team, records, std::less{});
    return pack(
        records.size(), team.size(), [&](std::size_t k) { return rank_of(records[k]); }, record);
}

/// Two rounds: to the buckets and back. Returns the number of entries on all ranks.
template <class T, class Y>
Index sortperm_on_grid(const SparseVector<T>& x, const Y& y, Index first, Entries<Index>& places) {
    const Layout& layout = x.layout();
    const Communicator& team = layout.grid().team();
    const Knowledge known = layout.grid().has_onlookers() ? Knowledge{} : Access::known(x);
    auto buckets = into_buckets<T>(team, sort_records(x, y), known);

    // Summed over the senders, the notes tell a bucket where it starts, and everyone the total.
    std::vector<HeaderSums> notes(buckets.count());
    for (std::size_t k = 0; k < notes.size(); ++k) {
        notes[k] = {static_cast<Index>(buckets.offsets[k]), static_cast<Index>(buckets.items.size())};
    }
    HeaderSums sums{};
    auto records = exchange_among(team, {0, 1, team.size()}, std::exchange(buckets, {}), notes, &sums).items;
    const Index bucket_first = first + sums[0];
    sort_locally(records);

    const auto placed =
        exchange(team,
                 pack(
                     records.size(), team.size(), [&](std::size_t k) { return layout.locate(records[k].index).rank; },
                     [&](std::size_t k) {
                         return Indexed<Index>{bucket_first + static_cast<Index>(k), records[k].index};
                     }))
            .items;
    places.resize(placed.size());
    parallel_for(placed.size(), [&](std::size_t k) {
        places.slots[k] = layout.locate(placed[k].index).slot;
        places.values[k] = placed[k].value;
    });
    return sums[1];
}

}  // namespace detail

/// Sorts the entries of x by (x[i], y[i], i), and gives z[i] = first + the number of entries before i.
/// Values and keys need a strict weak order `<`, so no NaN. z's values ascend on each rank. Collective.
template <Value T, Dense Y>
SparseVector<Index> sortperm(const SparseVector<T>& x, const Y& y, Index first = 0) {
    detail::require_same_layout(x.layout(), y.layout(), "sortperm");
    const bool alone = x.layout().grid().team().size() == 1;
    const detail::CallScope call(Primitive::sortperm, x.slots().size(), !alone);
    SparseVector<Index> z(x.layout());
    auto size = static_cast<Index>(x.slots().size());
    if (alone) {
        detail::sortperm_on_one_rank(x, y, first, detail::Access::entries(z));
    } else {
        size = detail::sortperm_on_grid(x, y, first, detail::Access::entries(z));
    }
    detail::Access::known(z) = {size, first, size};
    return z;
}

/// The same by (x[i], i).
template <Value T>
SparseVector<Index> sortperm(const SparseVector<T>& x, Index first = 0) {
    return sortperm(x, View(x.layout(), [](Slot) { return std::uint8_t{0}; }), first);
}

}  // namespace semigrid
