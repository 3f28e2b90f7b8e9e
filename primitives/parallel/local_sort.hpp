// A threaded sort for records that lead with an integer.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstdint>
#include <numeric>
#include <span>
#include <utility>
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

namespace detail {

/// Buckets records by the top bits of their leads, about one to a bucket, and again within any bucket that is large.
template <class Record, class Lead, class Less>
struct LeadSort {
    using Records = std::span<Record>;
    static constexpr std::size_t small_bucket = 24;

    Lead lead;
    Less less;

    /// `spare` has the same length.
    void sort(Records records, Records spare, int threads) const {
        constexpr int most_bits = sizeof(Record) <= 8 ? 15 : 11;
        if (std::is_sorted(records.begin(), records.end(), less)) return;
        std::uint64_t lowest = ~std::uint64_t{0};
        std::uint64_t highest = 0;
        for (const Record& record : records) {
            lowest = std::min(lowest, lead(record));
            highest = std::max(highest, lead(record));
        }
        if (lowest == highest || records.size() >> 32 != 0) return std::sort(records.begin(), records.end(), less);

        const int bits = std::min(most_bits, static_cast<int>(std::bit_width(records.size())));
        const int shift = std::max(0, static_cast<int>(std::bit_width(highest - lowest)) - bits);
        const std::size_t buckets = ((highest - lowest) >> shift) + 1;
        Buffer<std::uint32_t> bounds(buckets + 2, 0);
        std::uint32_t* const starts = bounds.data();
        for (const Record& record : records) ++starts[((lead(record) - lowest) >> shift) + 2];
        std::partial_sum(bounds.begin(), bounds.end(), bounds.begin());
        for (const Record& record : records) spare[starts[((lead(record) - lowest) >> shift) + 1]++] = record;

        const std::size_t runs = threads > 1 ? std::min<std::size_t>(16 * threads, buckets) : 1;
        parallel_tasks(runs, threads, [&](std::size_t run, int) {
            const std::size_t first = part_begin(buckets, run, runs);
            finish_buckets(spare, {starts + first, part_begin(buckets, run + 1, runs) - first + 1}, records);
        });
    }

    /// Sorts the buckets of `from` that lie between `bounds` into the same places of `to`, each stretch of small ones
    /// at once.
    void finish_buckets(Records from, std::span<const std::uint32_t> bounds, Records to) const {
        constexpr std::size_t stretch = 128;
        std::size_t begin = bounds.front();
        std::size_t largest = 1;
        const auto finish_stretch = [&](std::size_t end) {
            move_nearly_sorted(from.subspan(begin, end - begin), std::exchange(largest, 1) - 1, to.data() + begin);
            begin = end;
        };
        for (std::size_t bucket = 0; bucket + 1 < bounds.size(); ++bucket) {
            const std::size_t size = bounds[bucket + 1] - bounds[bucket];
            if (size > small_bucket) {
                finish_stretch(bounds[bucket]);
                sort(from.subspan(begin, size), to.subspan(begin, size), 1);
                finish_stretch(bounds[bucket + 1]);
            } else {
                largest = std::max(largest, size);
                if (bounds[bucket + 1] - begin >= stretch) finish_stretch(bounds[bucket + 1]);
            }
        }
        finish_stretch(bounds.back());
    }

    /// No record of `from` is further than `reach` from one that it is out of order with. A number moves by its count
    /// of inversions with those, which has no branch and vectorizes. Other records are inserted.
    void move_nearly_sorted(Records from, std::size_t reach, Record* to) const {
        if constexpr (std::is_integral_v<Record>) {
            constexpr std::size_t batch = 64;
            for (std::size_t begin = 0; begin < from.size(); begin += batch) {
                const std::size_t end = std::min(begin + batch, from.size());
                std::array<Index, batch> move{};
                for (std::size_t distance = 1; distance <= std::min(reach, from.size() - 1); ++distance) {
                    for (std::size_t k = begin; k < std::min(end, from.size() - distance); ++k)
                        move[k - begin] += static_cast<Index>(less(from[k + distance], from[k]));
                    for (std::size_t k = std::max(begin, distance); k < end; ++k)
                        move[k - begin] -= static_cast<Index>(less(from[k], from[k - distance]));
                }
                for (std::size_t k = begin; k < end; ++k) to[static_cast<Index>(k) + move[k - begin]] = from[k];
            }
        } else {
            for (std::size_t k = 0; k < from.size(); ++k) {
                std::size_t place = k;
                for (; reach > 0 && place > 0 && less(from[k], to[place - 1]); --place) to[place] = to[place - 1];
                to[place] = from[k];
            }
        }
    }
};

}  // namespace detail

/// Sorts `records` by `less`, where lead(a) < lead(b) implies less(a, b).
template <std::ranges::contiguous_range Records, class Lead, class Less>
void sort_by_lead(Records&& records, Lead lead, Less less) {
    using Record = std::ranges::range_value_t<Records>;
    Buffer<Record> spare(records.size());
    const int threads = threads_for(records.size(), elementwise_grain / 4);
    detail::LeadSort<Record, Lead, Less>{lead, less}.sort(records, spare, threads);
}

/// The same by `<`, for a type that has `leading_bits`.
template <std::ranges::contiguous_range Records>
void sort_by_lead(Records&& records) {
    sort_by_lead(
        records, [](const auto& record) { return leading_bits(record); }, std::less{});
}

}  // namespace semigrid
