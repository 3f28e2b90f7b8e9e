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

constexpr std::size_t small_bucket = 24;

void sort_numbers(std::span<Number> numbers, std::span<Number> spare, int threads);

/// Sorts the buckets of `from` that lie between `bounds` into the same places of `to`, each stretch of small ones at
/// once.
void finish_buckets(std::span<Number> from, std::span<const std::uint32_t> bounds, std::span<Number> to) {
    constexpr std::size_t stretch = 128;
    std::size_t begin = bounds.front();
    std::size_t largest = 1;
    const auto finish_stretch = [&](std::size_t end) {
        sort_nearly_sorted(from.subspan(begin, end - begin), largest - 1, to.data() + begin);
        begin = end;
        largest = 1;
    };
    for (std::size_t bucket = 0; bucket + 1 < bounds.size(); ++bucket) {
        const std::size_t size = bounds[bucket + 1] - bounds[bucket];
        if (size > small_bucket) {
            finish_stretch(bounds[bucket]);
            sort_numbers(from.subspan(begin, size), to.subspan(begin, size), 1);
            finish_stretch(bounds[bucket + 1]);
        } else {
            largest = std::max(largest, size);
            if (bounds[bucket + 1] - begin >= stretch) finish_stretch(bounds[bucket + 1]);
        }
    }
    finish_stretch(bounds.back());
}

/// Sorts distinct numbers below 2^63. `spare` has the same length. It buckets them by their leading bits, with about
/// one to a bucket.
void sort_numbers(std::span<Number> numbers, std::span<Number> spare, int threads) {
    constexpr int most_bits = 15;
    if (numbers.size() <= small_bucket) {
        std::ranges::copy(numbers, spare.begin());
        return sort_nearly_sorted(spare, small_bucket, numbers.data());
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

    const std::size_t runs = threads > 1 ? std::min<std::size_t>(16 * threads, buckets) : 1;
    parallel_tasks(runs, threads, [&](std::size_t run, int) {
        const std::size_t first = part_begin(buckets, run, runs);
        finish_buckets(spare, {starts + first, part_begin(buckets, run + 1, runs) - first + 1}, numbers);
    });
}

/// Writes records as single numbers that have the same order, where the three parts' ranges allow it.
class Packing {
public:
    explicit Packing(std::span<const CompactRecord> records) {
        std::uint32_t highest = 0;
        std::uint32_t keys = 0;
        Number indices = 0;
        for (const CompactRecord& record : records) {
            lowest_ = std::min(lowest_, record.value);
            highest = std::max(highest, record.value);
            keys |= record.key;
            indices |= static_cast<Number>(record.index);
        }
        index_bits_ = static_cast<int>(std::bit_width(indices));
        key_bits_ = static_cast<int>(std::bit_width(keys));
        const auto value_bits = static_cast<int>(std::bit_width(highest - lowest_));
        fits_ = value_bits + key_bits_ + index_bits_ <= 63 && records.size() >> 32 == 0;
    }

    bool fits() const { return fits_; }

    Number number_of(const CompactRecord& record) const {
        const Number value_and_key = Number{record.value - lowest_} << key_bits_ | record.key;
        return value_and_key << index_bits_ | static_cast<Number>(record.index);
    }

    Number index_of(Number number) const { return number & ((Number{1} << index_bits_) - 1); }

private:
    std::uint32_t lowest_ = ~std::uint32_t{0};
    int key_bits_;
    int index_bits_;
    bool fits_;
};

/// A binary search for each of `items`. They take each step together, so no load waits for another.
template <class T>
Buffer<std::uint32_t> count_below(std::span<const T> items, std::span<const T> sorted) {
    Buffer<std::uint32_t> counts(items.size(), 0);
    std::uint32_t* const below = counts.data();
    for (auto left = static_cast<std::uint32_t>(sorted.size()); left > 0; left /= 2) {
        const std::uint32_t step = left - left / 2;
        for (std::size_t k = 0; k < items.size(); ++k)
            below[k] += step * static_cast<std::uint32_t>(sorted[below[k] + step - 1] < items[k]);
    }
    return counts;
}

}  // namespace

void sort_distinct_numbers(std::span<std::uint64_t> numbers) {
    Buffer<Number> spare(numbers.size());
    sort_numbers(numbers, spare, threads_for(numbers.size(), elementwise_grain / 4));
}

Buffer<Index> indices_in_order(Buffer<CompactRecord> records) {
    const Packing packing(records);
    if (!packing.fits()) return indices_in_order<CompactRecord>(std::move(records));

    Buffer<Index> indices(records.size());
    const std::span<Number> numbers(reinterpret_cast<Number*>(indices.data()), indices.size());
    for (std::size_t k = 0; k < numbers.size(); ++k) numbers[k] = packing.number_of(records[k]);
    records = {};
    sort_distinct_numbers(numbers);
    for (Number& number : numbers) number = packing.index_of(number);
    return indices;
}

Buffer<std::uint32_t> ranks_among_rest(std::span<const CompactRecord> records, std::size_t count) {
    const Packing packing(records);
    if (!packing.fits()) {
        Buffer<CompactRecord> rest(records.subspan(count));
        sort_records(rest);
        return count_below<CompactRecord>(records.first(count), rest);
    }
    Buffer<Number> numbers(records.size());
    for (std::size_t k = 0; k < numbers.size(); ++k) numbers[k] = packing.number_of(records[k]);
    const std::span<Number> rest = std::span(numbers).subspan(count);
    sort_distinct_numbers(rest);
    return count_below<Number>(std::span(numbers).first(count), rest);
}

}  // namespace semigrid::detail
