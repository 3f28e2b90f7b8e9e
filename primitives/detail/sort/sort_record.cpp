#include <semigrid/primitives/detail/sort/sort_record.hpp>

#include <array>
#include <bit>
#include <numeric>

namespace semigrid::detail {
namespace {

using Number = std::uint64_t;

/// An entry moves by its count of inversions with its neighbours up to `reach` away, which has no branch and
/// vectorizes. No entry of `from` is further than that from one that it is out of order with.
void sort_nearly_sorted(std::span<const Number> from, std::size_t reach, Number* to) {
    constexpr std::size_t batch = 64;
    const auto* const numbers = reinterpret_cast<const std::int64_t*>(from.data());  // AVX2 compares signed ones only
    for (std::size_t begin = 0; begin < from.size(); begin += batch) {
        const std::size_t end = std::min(begin + batch, from.size());
        std::array<std::int64_t, batch> move{};
        for (std::size_t distance = 1; distance <= std::min(reach, from.size() - 1); ++distance) {
            for (std::size_t k = begin; k < std::min(end, from.size() - distance); ++k)
                move[k - begin] += static_cast<std::int64_t>(numbers[k + distance] < numbers[k]);
            for (std::size_t k = std::max(begin, distance); k < end; ++k)
                move[k - begin] -= static_cast<std::int64_t>(numbers[k] < numbers[k - distance]);
        }
        for (std::size_t k = begin; k < end; ++k) to[static_cast<std::int64_t>(k) + move[k - begin]] = from[k];
    }
}

/// Sorts distinct numbers below 2^63. `spare` has the same length. It buckets them by their leading bits, with about
/// one to a bucket, and then finishes each stretch of small buckets at once.
void sort_numbers(std::span<Number> numbers, std::span<Number> spare) {  // NOLINT(misc-no-recursion)
    constexpr std::size_t small = 24;
    constexpr std::size_t stretch = 128;
    constexpr int most_bits = 15;
    if (numbers.size() <= small) {
        std::ranges::copy(numbers, spare.begin());
        return sort_nearly_sorted(spare, small, numbers.data());
    }
    Number lowest = numbers[0];
    Number highest = numbers[0];
    for (const Number number : numbers) {
        lowest = std::min(lowest, number);
        highest = std::max(highest, number);
    }
    const int bits = std::min(most_bits, static_cast<int>(std::bit_width(numbers.size())));
    const int shift = std::max(0, static_cast<int>(std::bit_width(highest - lowest)) - bits);
    const std::size_t buckets = ((highest - lowest) >> shift) + 1;
    Buffer<std::uint32_t> bounds(buckets + 2, 0);
    std::uint32_t* const starts = bounds.data();
    for (const Number number : numbers) ++starts[((number - lowest) >> shift) + 2];
    std::partial_sum(bounds.begin(), bounds.end(), bounds.begin());
    for (const Number number : numbers) spare[starts[((number - lowest) >> shift) + 1]++] = number;

    std::size_t begin = 0;
    std::size_t largest = 1;
    const auto finish_stretch = [&](std::size_t end) {
        sort_nearly_sorted(spare.subspan(begin, end - begin), largest - 1, numbers.data() + begin);
        begin = end;
        largest = 1;
    };
    for (std::size_t bucket = 0; bucket < buckets; ++bucket) {
        const std::size_t size = starts[bucket + 1] - starts[bucket];
        if (size > small) {
            finish_stretch(starts[bucket]);
            sort_numbers(spare.subspan(begin, size), numbers.subspan(begin, size));
            finish_stretch(starts[bucket + 1]);
        } else {
            largest = std::max(largest, size);
            if (starts[bucket + 1] - begin >= stretch) finish_stretch(starts[bucket + 1]);
        }
    }
    finish_stretch(numbers.size());
}

}  // namespace

Buffer<Index> indices_in_order(Buffer<CompactRecord> records) {
    std::uint32_t lowest = ~std::uint32_t{0};
    std::uint32_t highest = 0;
    std::uint32_t keys = 0;
    Number all_indices = 0;
    for (const CompactRecord& record : records) {
        lowest = std::min(lowest, record.value);
        highest = std::max(highest, record.value);
        keys |= record.key;
        all_indices |= static_cast<Number>(record.index);
    }
    const auto index_bits = static_cast<int>(std::bit_width(all_indices));
    const auto key_bits = static_cast<int>(std::bit_width(keys));
    if (static_cast<int>(std::bit_width(highest - lowest)) + key_bits + index_bits > 63 || records.size() >> 32 != 0)
        return indices_in_order<CompactRecord>(std::move(records));

    Buffer<Index> indices(records.size());
    const std::span<Number> numbers(reinterpret_cast<Number*>(indices.data()), indices.size());
    for (std::size_t k = 0; k < numbers.size(); ++k) {
        const CompactRecord& record = records[k];
        numbers[k] =
            (Number{record.value - lowest} << key_bits | record.key) << index_bits | static_cast<Number>(record.index);
    }
    records = {};
    Buffer<Number> spare(numbers.size());
    sort_numbers(numbers, spare);
    for (Number& number : numbers) number &= (Number{1} << index_bits) - 1;
    return indices;
}

}  // namespace semigrid::detail
