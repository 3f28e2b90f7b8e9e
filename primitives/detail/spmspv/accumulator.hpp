// Where the products of a row are added up. Threads may share the arrays if their rows share no word of the bitmap.
// The bitmap is clear before and after.
#pragma once

#include <bit>
#include <concepts>
#include <cstring>
#include <type_traits>

#include <semigrid/primitives/containers/sparse_vector.hpp>
#include <semigrid/primitives/detail/bitmap.hpp>

namespace semigrid::detail {

/// The sparse accumulator of Gilbert, Moler and Schreiber. It costs only the rows that it is given.
template <class S, class Y>
struct Accumulator {
    Y* sums;
    Bitmap& claimed;
    Entries<Y> result{};

    void add(Slot row, const Y& product) {
        if (claimed.claim(row)) {
            sums[row] = product;
            result.slots.push_back(row);
        } else {
            sums[row] = S::add(sums[row], product);
        }
    }

    Entries<Y> finish() {
        result.values.resize(result.size());
        for (std::size_t k = 0; k < result.size(); ++k) result.values[k] = sums[result.slots[k]];
        claimed.reset(result.slots);
        return std::move(result);
    }
};

/// Whether S adds with the very function of the built-in monoid M. To inherit from M is not enough, since S may hide
/// it.
template <class S, class M, class Y>
concept AddsWith = std::is_arithmetic_v<Y> && sizeof(Y) <= sizeof(std::uint64_t) && std::derived_from<S, M>&& requires {
    requires& S::template add<Y> == &M::template add<Y>;
};

/// A semiring needs no zero. But where one is known that changes no bit of a sum, every row can start from it.
template <class S, class Y>
concept HasExactZero = AddsWith<S, Plus, Y> || AddsWith<S, Min, Y> || AddsWith<S, Max, Y>;

/// For the rows [begin, end), most of which get a product. It gives them in order.
template <class S, class Y>
class DenseAccumulator {
public:
    DenseAccumulator(Y* sums, Bitmap& claimed, Slot begin, Slot end)
        : sums_(sums), claimed_(claimed.words()), begin_(begin), end_(end) {
        if constexpr (HasExactZero<S, Y>) std::fill(sums + begin, sums + end, zero());
    }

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
        std::fill(claimed_ + Bitmap::word_of(begin_), claimed_ + Bitmap::word_of(end_ - 1) + 1, 0);
        return count;
    }

private:
    static Y zero() {
        if constexpr (AddsWith<S, Min, Y>) return Min::identity<Y>();
        if constexpr (AddsWith<S, Max, Y>) return Max::identity<Y>();
        return static_cast<Y>(-0.0);  // of the two floating-point zeros, only this one leaves the other's sign alone
    }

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
