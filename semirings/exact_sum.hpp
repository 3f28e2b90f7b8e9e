#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

namespace semigrid {

/// A sum of magnitudes with no rounding until it is read, so it is the same in any order and under Plus on any number
/// of ranks. It is a fixed-point number wide enough for every double, in 32-bit digits.
class ExactSum {
public:
    void add_magnitude(double term) {
        if (!std::isfinite(term)) {
            not_finite_ += std::abs(term);
            return;
        }
        const auto bits = std::bit_cast<std::uint64_t>(std::abs(term));
        const std::uint64_t exponent = bits >> 52;
        const std::uint64_t mantissa =
            (bits & ((std::uint64_t{1} << 52) - 1)) | (exponent > 0 ? std::uint64_t{1} << 52 : 0);
        const std::uint64_t position = exponent > 0 ? exponent - 1 : 0;
        const std::uint64_t shift = position % 32;
        digits_[position / 32] += (mantissa << shift) & digit_mask;
        digits_[position / 32 + 1] += (mantissa >> (32 - shift)) & digit_mask;
        digits_[position / 32 + 2] += mantissa >> 32 >> (32 - shift);
        if (++uncarried_ == std::uint64_t{1} << 30) carry();
    }

    friend ExactSum operator+(ExactSum a, const ExactSum& b) {
        for (std::size_t k = 0; k < a.digits_.size(); ++k) a.digits_[k] += b.digits_[k];
        a.not_finite_ += b.not_finite_;
        a.carry();
        return a;
    }

    double value() const {
        ExactSum carried = *this;
        carried.carry();
        long double sum = 0;
        for (std::size_t k = 0; k < digits_.size(); ++k) {
            sum += std::ldexp(static_cast<long double>(carried.digits_[k]), 32 * static_cast<int>(k) - 1074);
        }
        return static_cast<double>(sum) + not_finite_;
    }

private:
    static constexpr std::uint64_t digit_mask = 0xffffffff;

    void carry() {
        for (std::size_t k = 0; k + 1 < digits_.size(); ++k) {
            digits_[k + 1] += digits_[k] >> 32;
            digits_[k] &= digit_mask;
        }
        uncarried_ = 0;
    }

    std::array<std::uint64_t, 68> digits_{};
    std::uint64_t uncarried_ = 0;
    double not_finite_ = 0;
};

}  // namespace semigrid
