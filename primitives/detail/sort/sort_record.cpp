#include <semigrid/primitives/detail/sort/sort_record.hpp>

#include <array>
#include <bit>
#include <numeric>

namespace semigrid::detail {
namespace {

using Number = Index;  // AVX2 compares signed ones only

/// Writes records as single numbers that have the same order, where the three parts' ranges allow it.
class Packing {
public:
    explicit Packing(std::span<const CompactRecord> records) {
        std::uint32_t highest = 0;
        std::uint32_t keys = 0;
        std::uint64_t indices = 0;
        for (const CompactRecord& record : records) {
            lowest_ = std::min(lowest_, record.value);
            highest = std::max(highest, record.value);
            keys |= record.key;
            indices |= static_cast<std::uint64_t>(record.index);
        }
        index_bits_ = static_cast<int>(std::bit_width(indices));
        key_bits_ = static_cast<int>(std::bit_width(keys));
        const auto value_bits = static_cast<int>(std::bit_width(highest - lowest_));
        fits_ = value_bits + key_bits_ + index_bits_ <= 63;
    }

    bool fits() const { return fits_; }

    Number number_of(const CompactRecord& record) const {
        const Number value_and_key = Number{record.value - lowest_} << key_bits_ | record.key;
        return value_and_key << index_bits_ | record.index;
    }

    Number index_of(Number number) const { return number ^ (number >> index_bits_ << index_bits_); }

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

Buffer<Index> indices_in_order(Buffer<CompactRecord> records) {
    const Packing packing(records);
    if (!packing.fits()) return indices_in_order<CompactRecord>(std::move(records));

    Buffer<Number> numbers(records.size());
    for (std::size_t k = 0; k < numbers.size(); ++k) numbers[k] = packing.number_of(records[k]);
    records = {};
    sort_by_lead(numbers);
    for (Number& number : numbers) number = packing.index_of(number);
    return numbers;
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
    sort_by_lead(rest);
    return count_below<Number>(std::span(numbers).first(count), rest);
}

}  // namespace semigrid::detail
