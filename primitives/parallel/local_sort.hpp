// A threaded sort for records that lead with an integer.
#pragma once

#include <algorithm>
#include <bit>
#include <concepts>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include <semigrid/primitives/model/buffer.hpp>
#include <semigrid/primitives/model/types.hpp>
#include <semigrid/primitives/parallel/threads.hpp>

namespace semigrid {

/// An unsigned number that never decreases where `value` increases: 0 for a type we know nothing of.
template <class T>
std::uint64_t leading_bits(const T& value) {
    constexpr std::uint64_t sign = std::uint64_t{1} << 63;
    if constexpr (std::integral<T> && sizeof(T) <= sizeof(std::uint64_t)) {
        return static_cast<std::uint64_t>(value) ^ (std::is_signed_v<T> ? sign : 0);
    } else if constexpr (std::floating_point<T>) {
        if (is_nan(value)) return ~std::uint64_t{0};
        const auto bits = std::bit_cast<std::uint64_t>(static_cast<double>(value) + 0.0);  // -0 equals +0
        return (bits & sign) != 0 ? ~bits : bits | sign;
    } else {
        return 0;
    }
}

/// Both parts lead where they fit, since the value alone is often the same throughout.
template <class T>
std::uint64_t leading_bits(const Indexed<T>& keyed) {
    if constexpr (std::unsigned_integral<T>) {
        constexpr std::uint64_t value_limit = (std::uint64_t{1} << 24) - 1;
        constexpr Index index_limit = (Index{1} << 40) - 1;
        if (keyed.value >= value_limit) return value_limit << 40;
        return std::uint64_t{keyed.value} << 40 |
               static_cast<std::uint64_t>(std::clamp<Index>(keyed.index, 0, index_limit));
    } else {
        return leading_bits(keyed.value);
    }
}

/// Sorts `records` by `less`, where lead(a) < lead(b) implies less(a, b). `spare` has the same length.
/// Buckets by the top bits of the lead, again and again, and compares only within small buckets.
template <class Record, class Lead, class Less>
void sort_by_lead(std::span<Record> records, std::span<Record> spare, Lead lead, Less less, int threads) {
    constexpr std::size_t small = 48;
    constexpr int most_bits = 11;
    std::uint64_t lowest = ~std::uint64_t{0};
    std::uint64_t highest = 0;
    if (records.size() > small) {
        if (std::is_sorted(records.begin(), records.end(), less)) return;
        for (const Record& record : records) {
            lowest = std::min(lowest, lead(record));
            highest = std::max(highest, lead(record));
        }
    }
    if (lowest >= highest) return std::sort(records.begin(), records.end(), less);

    const int bits = std::min(most_bits, static_cast<int>(std::bit_width(records.size())));
    const int shift = std::max(0, static_cast<int>(std::bit_width(highest - lowest)) - bits);
    const std::size_t buckets = ((highest - lowest) >> shift) + 1;
    Buffer<std::size_t> starts(buckets + 2, 0);
    for (const Record& record : records) ++starts[((lead(record) - lowest) >> shift) + 2];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (const Record& record : records) spare[starts[((lead(record) - lowest) >> shift) + 1]++] = record;
    parallel_tasks(buckets, threads, [&](std::size_t bucket, int) {
        const auto sorted = spare.subspan(starts[bucket], starts[bucket + 1] - starts[bucket]);
        const auto home = records.subspan(starts[bucket], sorted.size());
        if (sorted.size() > 1) sort_by_lead(sorted, home, lead, less, 1);
        for (std::size_t k = 0; k < sorted.size(); ++k) home[k] = sorted[k];
    });
}

template <class Record, class Lead, class Less>
void sort_by_lead(Buffer<Record>& records, Lead lead, Less less) {
    Buffer<Record> spare(records.size());
    sort_by_lead<Record>(records, spare, lead, less, threads_for(records.size(), elementwise_grain / 4));
}

}  // namespace semigrid
