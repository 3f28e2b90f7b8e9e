#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

namespace semigrid {

/// A number that is not negative, with a double's precision and an exponent that does not run out.
class WideFloat {
public:
    WideFloat() = default;
    explicit WideFloat(double value) : WideFloat(value, 0) {}

    /// The nearest double, which may be infinite or 0.
    double value() const {
        return scale_ == 0 ? fraction_ : std::ldexp(fraction_, bits_a_scale * std::clamp(scale_, -5, 5));
    }

    friend WideFloat operator+(WideFloat a, WideFloat b) {
        if (a.scale_ == b.scale_) [[likely]]
            return {a.fraction_ + b.fraction_, a.scale_};
        if (a.fraction_ == 0 || (b.fraction_ != 0 && a.scale_ < b.scale_)) std::swap(a, b);
        // Three scales below, a term is less than a rounding error.
        return {a.fraction_ + std::ldexp(b.fraction_, bits_a_scale * std::clamp(b.scale_ - a.scale_, -3, 0)), a.scale_};
    }
    friend WideFloat operator*(WideFloat a, WideFloat b) { return {a.fraction_ * b.fraction_, a.scale_ + b.scale_}; }
    friend WideFloat operator/(WideFloat a, WideFloat b) { return {a.fraction_ / b.fraction_, a.scale_ - b.scale_}; }

private:
    static constexpr int bits_a_scale = 384;
    static constexpr double step = 0x1p384;

    /// Numbers of like size share a scale, so that most sums are plain ones.
    WideFloat(double fraction, int scale) : fraction_(fraction), scale_(scale) {
        if (fraction_ < step && fraction_ > 1 / step) [[likely]]
            return;
        for (; fraction_ >= step && std::isfinite(fraction_); ++scale_) fraction_ /= step;
        for (; fraction_ <= 1 / step && fraction_ > 0; --scale_) fraction_ *= step;
    }

    double fraction_ = 0;
    int scale_ = 0;  // the value is fraction_ times step to this power
};

}  // namespace semigrid
