// Where the products of a row are added up. Threads may share the arrays if their rows share no word of the bitmap.
// The bitmap is clear before and after, also where the semiring throws.
#pragma once

#include <bit>
#include <concepts>
#include <cstring>
#include <type_traits>

#include <semigrid/primitives/containers/sparse_vector.hpp>
#include <semigrid/primitives/detail/exact_zero.hpp>
#include <semigrid/primitives/detail/memory/bitmap.hpp>

namespace semigrid::detail {

/// The sparse accumulator of Gilbert, Moler and Schreiber. It costs only the rows that it is given.
template <class S, class Y>
struct Accumulator {
    Y* sums;
    Bitmap& claimed;
    Entries<Y> result{};

    ~Accumulator() { claimed.reset(result.slots); }

    void add(Slot row, const Y& product) {
        if (!claimed.test(row)) {
            result.slots.push_back(row);
            claimed.set(row);
            sums[row] = product;
        } else {
            sums[row] = S::add(sums[row], product);
        }
    }

    Entries<Y> finish() {
        result.values.resize(result.size());
        for (std::size_t k = 0; k < result.size(); ++k) result.values[k] = sums[result.slots[k]];
        claimed.reset(result.slots);
        return std::exchange(result, {});
    }
};

/// Adds straight to a vector, under Min or Max, and notes the rows that change.
template <class S, class Y>
struct Improver {
    Y* best;
    Buffer<Slot> improved{};  // with repeats

    void add(Slot row, const Y& product) {
        if (AddsWith<S, Min, Y> ? !ascends_to(product, best[row]) : !descends_to(product, best[row])) return;
        best[row] = product;
        improved.push_back(row);
    }

    /// The bitmap is clear before and after.
    Entries<Y> finish(Bitmap& seen) {
        Entries<Y> changed{std::move(improved), {}};
        changed.values.resize(changed.size());
        changed.keep_from(0, [&](std::size_t k) { return seen.claim(changed.slots[k]); });
        for (std::size_t k = 0; k < changed.size(); ++k) changed.values[k] = best[changed.slots[k]];
        seen.reset(changed.slots);
        return changed;
    }
};

/// For the rows [begin, end), most of which get a product. It gives them in order.
template <class S, class Y>
class DenseAccumulator {
public:
    DenseAccumulator(Y* sums, Bitmap& claimed, Slot begin, Slot end)
        : sums_(sums), claimed_(claimed.words()), begin_(begin), end_(end) {
        if constexpr (HasExactZero<S, Y>) std::fill(sums + begin, sums + end, zero());
    }
    DenseAccumulator(const DenseAccumulator&) = delete;
    DenseAccumulator& operator=(const DenseAccumulator&) = delete;
    ~DenseAccumulator() { std::fill(claimed_ + Bitmap::word_of(begin_), claimed_ + Bitmap::word_of(end_ - 1) + 1, 0); }

    void add(Slot row, const Y& product) const {
        if constexpr (HasExactZero<S, Y>) {
            const Y sum = S::add(sums_[row], product);
            sums_[row] = sum;
            if (is_zero(sum)) [[unlikely]]
                claim(row);  // any other sum shows by itself that the row has one
        } else if (is_claimed(row)) {
            sums_[row] = S::add(sums_[row], product);
        } else {
            sums_[row] = product;
            claim(row);
        }
    }

    /// Gives the number of sums. The arrays must have room for one in every row.
    std::size_t finish(Slot* slots, Y* values) const {
        std::size_t count = 0;
        for (Slot row = begin_; row < end_; ++row) {
            bool has_sum = is_claimed(row);
            if constexpr (HasExactZero<S, Y>) has_sum |= !is_zero(sums_[row]);
            slots[count] = row;
            std::memcpy(static_cast<void*>(values + count), sums_ + row, sizeof(Y));
            count += static_cast<std::size_t>(has_sum);
        }
        return count;
    }

private:
    static Y zero() { return exact_zero<S, Y>(); }

    static bool is_zero(Y value) {
        if constexpr (std::is_floating_point_v<Y>) {
            using Bits = std::conditional_t<sizeof(Y) == sizeof(std::uint64_t), std::uint64_t, std::uint32_t>;
            return std::bit_cast<Bits>(value) == std::bit_cast<Bits>(zero());
        }
        return value == zero();
    }

    bool is_claimed(Slot row) const { return (claimed_[Bitmap::word_of(row)] & Bitmap::bit_of(row)) != 0; }
    void claim(Slot row) const { claimed_[Bitmap::word_of(row)] |= Bitmap::bit_of(row); }

    Y* sums_;
    Bitmap::Word* claimed_;
    Slot begin_;
    Slot end_;
};

}  // namespace semigrid::detail
