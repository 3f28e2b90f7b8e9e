#include <semigrid/io/pictures/detail/cell_scale.hpp>

#include <algorithm>
#include <limits>

#include <semigrid/primitives/model/picture/ticks.hpp>

namespace semigrid::detail {
namespace {

struct Extremes {
    double least = std::numeric_limits<double>::infinity();
    double greatest = 0;
};

Extremes extremes_within(std::span<const Panel> panels, double low, double high) {
    Extremes found;
    for (const Panel& panel : panels) {
        for (const Raster::Cell& cell : panel.raster.cells) {
            if (cell.value < low || cell.value > high) continue;
            found = {std::min(found.least, cell.value), std::max(found.greatest, cell.value)};
        }
    }
    return found;
}

/// Tukey's fences on the logarithms, at least three decades from the quartiles. Also left out is what a double cannot
/// tell from zero beside the rest. Six decades are legible as they are.
Extremes without_outliers(std::span<const Panel> panels, const Extremes& all) {
    if (all.greatest <= 1e6 * all.least) return all;
    std::vector<double> values;
    for (const Panel& panel : panels) {
        for (const Raster::Cell& cell : panel.raster.cells) values.push_back(cell.value);
    }
    const auto quartile = [&](std::size_t k) {
        const auto at = values.begin() + static_cast<std::ptrdiff_t>(((values.size() - 1) * k + 2) / 4);
        std::nth_element(values.begin(), at, values.end());
        return *at;
    };
    const double lower = quartile(1);
    const double upper = quartile(3);
    const double reach = std::clamp(std::pow(upper / lower, 2), 1e3, 1e16);
    const Extremes usual = extremes_within(panels, std::max(lower / reach, upper * 1e-16), upper * reach);
    return usual.least < usual.greatest ? usual : all;
}

std::string quantity_of(const std::string& function) {
    if (function == "density") return function;
    if (function == "abs") return "mean |a|";
    if (function == "real") return "mean |Re a|";
    if (function == "imag") return "mean |Im a|";
    return "mean " + function.substr(0, 40);
}

}  // namespace

CellScale::CellScale(std::span<const Panel> panels, const SpyStyle& style)
    : function_(panels.front().raster.function),
      categories_(static_cast<int>(panels.front().raster.categories.size())),
      black_and_white_(style.figure.black_and_white),
      has_low_limit_(style.low.value_or(0) > 0),
      has_high_limit_(style.high.has_value()) {
    constexpr double largest = std::numeric_limits<double>::max();
    const double low = style.low.value_or(0);
    const double high = style.high.value_or(largest);
    if (!(low >= 0 && low < high && high <= largest))
        throw Error("the limits of the shades must be finite and ascend, from 0 or more");
    const bool counts = function_ == "density";
    const Extremes all = extremes_within(panels, 0, largest);
    const Extremes usual = all.greatest == 0 ? Extremes{1, 1} : counts ? all : without_outliers(panels, all);
    highest_ = style.high.value_or(usual.greatest > low ? usual.greatest : std::max(all.greatest, 2 * low));
    lowest_ = low > 0 ? low : std::min(usual.least, highest_);
    logarithmic_ = style.scale == Scale::automatic ? highest_ > 30 * lowest_ : style.scale == Scale::logarithmic;
    has_lower_ = all.least < lowest_ && lowest_ < highest_ && (logarithmic_ || low > 0);
    has_higher_ = all.greatest > highest_;
    from_zero_ = low == 0 && !has_lower_;

    // Where cells hold a few entries each, that they have any matters more than how many. So the pale end of the ramp
    // is kept for densities that span decades.
    const bool limited = style.low || style.high;
    if (counts && !limited) palest_ = std::clamp(1 - std::log10(highest_ / lowest_) / 4, 0.0, 0.7);
    graded_ = !black_and_white_ || (categories_ == 0 && (!counts || limited || highest_ > 30 * lowest_));
}

double CellScale::position(double value) const {
    if (value >= highest_) return 1;
    if (!from_zero_ && value <= lowest_) return 0;
    if (!logarithmic_) return from_zero_ ? value / highest_ : (value - lowest_) / (highest_ - lowest_);
    // From zero it is log(1 + v / lowest), in a form that cannot overflow.
    const auto decades = [&](double v) {
        return from_zero_ && v <= 1e15 * lowest_ ? std::log1p(v / lowest_) : std::log(v) - std::log(lowest_);
    };
    return decades(value) / decades(highest_);
}

Colour CellScale::colour_at(double position, Colour hue) const {
    if (!graded_) return categories_ > 0 ? hue : 0;
    const double shade = std::lerp(palest_, 1.0, position);
    if (black_and_white_) return blend(0xc0c0c0, 0, shade);
    // Categories keep their hue, and pale toward lower values.
    return categories_ > 0 ? blend(white, hue, 0.45 + 0.55 * shade) : ramp(shade);
}

Colour CellScale::colour_of(const Raster::Cell& cell) const {
    return colour_at(position(cell.value), swatch(cell.category));
}

Colour CellScale::swatch(int category) const {
    if (!black_and_white_) return category_colour(category);
    return blend(0, 0xb8b8b8, category / std::max(categories_ - 1.0, 1.0));
}

ColourBar CellScale::bar() const {
    const double foot = from_zero_ ? 0 : lowest_;
    const int digits = digits_for(foot, highest_);
    const auto end_text = [&](double end, bool is_limit) { return number_text(end, is_limit ? 15 : digits); };
    ColourBar bar{.colour_at = [*this](double share) { return colour_at(share, ink); },
                  .ticks = {{1, (has_higher_ ? "≥ " : "") + end_text(highest_, has_high_limit_)},
                            {0, (has_lower_ ? "≤ " : "") + end_text(foot, has_low_limit_)}},
                  .name = quantity_of(function_) + (logarithmic_ ? " (log scale)" : ""),
                  .pointed_foot = has_lower_,
                  .pointed_head = has_higher_,
                  .white_foot = from_zero_};
    for (const double value : logarithmic_ ? logarithmic_ticks(lowest_, highest_, 9) : linear_ticks(foot, highest_, 6))
        bar.ticks.push_back({position(value), number_text(value)});
    return bar;
}

}  // namespace semigrid::detail
