// From values to colours.
#pragma once

#include <semigrid/algorithms/insitu/render/renderers.hpp>

namespace semigrid::insitu::detail {

inline constexpr std::uint32_t opaque_alpha = 0xff000000;
inline constexpr std::uint32_t missing_colour = 0xd9d9d9;

/// What a colour map needs to know of the values that it is for. It is its own monoid.
struct DrawnValues {
    Range range{};
    double least_positive = std::numeric_limits<double>::infinity();
    bool has_missing = false;

    void take(double value) {
        range = range.with({value, value});
        if (value > 0) least_positive = std::min(least_positive, value);
        has_missing |= std::isnan(value);
    }
    static DrawnValues add(const DrawnValues& a, const DrawnValues& b) {
        return {a.range.with(b.range), std::min(a.least_positive, b.least_positive), a.has_missing || b.has_missing};
    }
};

/// Whether a range reaches far enough to both sides of zero for a diverging palette.
bool is_signed(const Range& range);

class ColourMap {
public:
    static constexpr int levels = 256;

    /// A surface does without the darkest colours, which would hide its shading. A cloud does without the white around
    /// zero, since it is faint there already.
    enum class Use : std::uint8_t { plane, surface, cloud };

    ColourMap() = default;

    /// It spans `span`, as far as the style has no limits. Throws if the limits are unusable.
    ColourMap(const FrameStyle& style, const Range& span, const DrawnValues& drawn, Use use);

    int level(double value) const {
        if (scale_.logarithmic) value = value > 0 ? std::log(value) : -std::numeric_limits<double>::infinity();
        const double place = (value * unit_ - low_) * per_unit_;
        return place > 0 ? static_cast<int>(std::min(place, levels - 1.0)) : 0;
    }
    std::uint32_t colour(double value) const { return palette_[level(value)]; }

    const std::vector<std::uint32_t>& palette() const { return palette_; }
    const Range& range() const { return range_; }

    /// Where zero lies, from 0 to 1, if the range has both signs.
    std::optional<double> zero_share() const;

    /// Gives the frame its colour bar.
    void describe(Frame& frame, Annotations& annotations) const;

private:
    Range range_;
    Annotations::Scale scale_;
    bool lacks_logarithms_ = false;
    double unit_ = 1;  // a power of two that keeps the largest and smallest doubles from overflowing
    double low_ = 0;
    double per_unit_ = 0;
    std::vector<std::uint32_t> palette_;
};

}  // namespace semigrid::insitu::detail
