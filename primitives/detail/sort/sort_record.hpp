// What SORTPERM sorts, and how one rank sorts it.
#pragma once

#include <concepts>
#include <cstdint>

#include <semigrid/primitives/containers/sparse_vector.hpp>
#include <semigrid/primitives/parallel/local_sort.hpp>

namespace semigrid::detail {

template <class T, class Key>
struct SortRecord {
    T value;
    Key key;
    Index index;

    friend bool operator<(const SortRecord& a, const SortRecord& b) {
        if constexpr (std::same_as<T, std::uint32_t> && std::same_as<Key, std::uint32_t>) {
            return a.as_number() < b.as_number();  // one comparison, with no branch to mispredict
        } else {
            if (ascends_to(a.value, b.value)) return true;
            if (ascends_to(b.value, a.value)) return false;
            return Indexed<Key>{a.key, a.index} < Indexed<Key>{b.key, b.index};
        }
    }

    Wide as_number() const { return Wide{std::uint64_t{value} << 32 | key} << 64 | static_cast<std::uint64_t>(index); }
};

using CompactRecord = SortRecord<std::uint32_t, std::uint32_t>;

template <class Key>
concept FitsCompactRecord = std::unsigned_integral<Key> && sizeof(Key) <= sizeof(std::uint32_t);

/// The records (convert(x[i]), y[i], i).
template <class Record, class T, class Convert, class Y>
Buffer<Record> records_of(const SparseVector<T>& x, Convert convert, const Y& y) {
    Buffer<Record> records(x.slots().size());
    Record* const record = records.data();
    const Slot* const slots = x.slots().data();
    // The keys are scattered. In a loop with nothing else, many of their loads are in flight at once.
    parallel_for(records.size(), [&y, record, slots](std::size_t k) { record[k].key = y[slots[k]]; });
    parallel_for(records.size(), [&](std::size_t k) {
        record[k].value = convert(x.values()[k]);
        record[k].index = x.layout().index(slots[k]);
    });
    return records;
}

template <class Record>
void sort_records(Buffer<Record>& records) {
    sort_by_lead(
        records, [](const Record& record) { return leading_bits(record.value); }, std::less{});
}

template <class Record>
Buffer<Index> indices_in_order(Buffer<Record> records) {
    sort_records(records);
    Buffer<Index> indices(records.size());
    for (std::size_t k = 0; k < indices.size(); ++k) indices[k] = records[k].index;
    return indices;
}

/// Sorts each record as one 64-bit number, where the three parts' ranges allow it.
Buffer<Index> indices_in_order(Buffer<CompactRecord> records);

/// For each of the first `count` records, how many of the rest are less. The rest are distinct, and fewer than 2^32.
Buffer<std::uint32_t> ranks_among_rest(std::span<const CompactRecord> records, std::size_t count);

}  // namespace semigrid::detail
