#include <semigrid/algorithms/insitu/render/detail/colour_map.hpp>

#include <span>

namespace semigrid::insitu::detail {
namespace {

/// All but the diverging one change in lightness all the way, so they read in grey and with any colour blindness.
std::span<const int> stops_of(Palette palette) {
    static constexpr std::array sea{0x1d1f5e, 0x27569e, 0x1f8fa3, 0x5dbb7a, 0xcdd152, 0xfbe9a0};
    static constexpr std::array fire{0x1a0b2e, 0x5e1660, 0xab2b50, 0xe25a2c, 0xf7a531, 0xfbeb9c};
    static constexpr std::array grey{0xf0f0f0, 0x101010};
    static constexpr std::array diverging{0x123f7a, 0x3b7fc0, 0x9cc4e2, 0xffffff, 0xf2b096, 0xd2553f, 0x7d1120};
    if (palette == Palette::fire) return fire;
    if (palette == Palette::grey) return grey;
    return palette == Palette::diverging ? std::span<const int>(diverging) : sea;
}

std::uint32_t between_stops(std::span<const int> stops, double share) {
    const double at = std::clamp(share, 0.0, 0.999996) * (std::ssize(stops) - 1.0);
    const auto stop = static_cast<std::size_t>(at);
    std::uint32_t colour = 0;
    for (const int shift : {16, 8, 0}) {
        const double level = std::lerp(stops[stop] >> shift & 255, stops[stop + 1] >> shift & 255, at - 1.0 * stop);
        colour |= static_cast<std::uint32_t>(std::lround(level)) << shift;
    }
    return colour;
}

/// The part of a palette that a scale uses. Zero is the middle of a diverging one, and equal magnitudes are equally
/// far.
Range used_part(Palette palette, std::optional<double> zero, bool shaded) {
    if (palette == Palette::diverging) {
        if (!zero) return {0, 1};
        const double reach = 2 * std::max(*zero, 1 - *zero);
        return {0.5 - *zero / reach, 0.5 + (1 - *zero) / reach};
    }
    if (!shaded) return {0, 1};
    return palette == Palette::grey ? Range{0, 0.7} : Range{0.25, 1};
}

Range limited_range(const FrameStyle& style, const Range& span) {
    if (!std::isfinite(style.low.value_or(0)) || !std::isfinite(style.high.value_or(0)) ||
        (style.low && style.high && *style.low >= *style.high))
        throw Error("the limits of the colours must be finite and ascend");
    if (style.logarithmic && (style.low.value_or(1) <= 0 || style.high.value_or(1) <= 0))
        throw Error("the limits of a logarithmic scale must be above 0");
    Range range{style.low.value_or(span.low), style.high.value_or(span.high)};
    if (range.low < range.high) return range;
    // All the values are beyond the one limit that was given.
    const auto room = [](double limit) { return limit == 0 ? 1 : std::abs(limit) / 2; };
    if (style.low) range.high = range.low + room(range.low);
    if (style.high) range.low = range.high - room(range.high);
    return range;
}

}  // namespace

bool is_signed(const Range& range) {
    return range.low < 0 && range.high > 0 &&
           std::min(-range.low, range.high) >= 0.1 * std::max(-range.low, range.high);
}

ColourMap::ColourMap(const FrameStyle& style, const Range& span, const DrawnValues& drawn, Use use)
    : range_(limited_range(style, span)) {
    scale_.logarithmic = style.logarithmic && range_.high > 0;
    lacks_logarithms_ = style.logarithmic && !scale_.logarithmic;
    if (scale_.logarithmic && range_.low <= 0) {
        const bool knows_least = drawn.least_positive < range_.high;
        range_.low = knows_least ? std::max(drawn.least_positive, range_.high * 1e-12) : range_.high * 1e-6;
        range_.low = std::max(range_.low, std::numeric_limits<double>::denorm_min());
    }
    scale_.has_lower = drawn.range.low < range_.low;
    scale_.has_higher = drawn.range.high > range_.high;
    const Range ends = scale_.logarithmic ? Range{std::log(range_.low), std::log(range_.high)} : range_;
    if (ends.low < ends.high) {
        unit_ = std::ldexp(1.0, -std::clamp(std::ilogb(std::max(-ends.low, ends.high)), -1000, 1000));
        low_ = ends.low * unit_;
        per_unit_ = levels / (ends.high * unit_ - low_);
    }

    Palette palette = style.palette;
    if (palette == Palette::automatic) palette = is_signed(range_) ? Palette::diverging : Palette::sea;
    const Range part = used_part(palette, zero_share(), use == Use::surface);
    const bool diverges = palette == Palette::diverging && zero_share();
    for (int k = 0; k < levels; ++k) {
        double share = std::lerp(part.low, part.high, k / (levels - 1.0));
        if (diverges && use == Use::cloud) share = (share + (share < 0.5 ? 0 : 1)) / 2;
        palette_.push_back(between_stops(stops_of(palette), share));
    }
    if (diverges) palette_[level(0)] = 0xffffff;
}

std::optional<double> ColourMap::zero_share() const {
    if (!(range_.low < 0 && range_.high > 0)) return std::nullopt;
    return -low_ * per_unit_ / levels;
}

void ColourMap::describe(Frame& frame, Annotations& annotations) const {
    frame.palette = palette_;
    frame.scale = range_;
    annotations.scale = scale_;
    if (lacks_logarithms_) annotations.notes.emplace_back("linear scale, as no value is above 0");
}

}  // namespace semigrid::insitu::detail
