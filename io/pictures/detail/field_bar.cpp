#include <semigrid/io/pictures/detail/field_bar.hpp>

#include <semigrid/primitives/model/picture/ticks.hpp>

namespace semigrid::insitu::detail {

double share_of(const Range& range, double value) {
    const double share = (value / 2 - range.low / 2) / (range.high / 2 - range.low / 2);
    return share > 0 ? std::min(share, 1.0) : 0;
}

semigrid::detail::ColourBar field_bar(const Range& range, const Annotations::Scale& scale, double intervals,
                                      const std::function<Colour(double)>& colour_at) {
    const auto upright = [flips = scale.upside_down](double share) { return flips ? 1 - share : share; };
    const bool is_constant = !(range.low < range.high);
    semigrid::detail::ColourBar bar{
        .colour_at = [=](double share) { return colour_at(is_constant ? 0 : upright(share)); },
        .pointed_foot = scale.upside_down ? scale.has_higher : scale.has_lower,
        .pointed_head = scale.upside_down ? scale.has_lower : scale.has_higher,
        .text_size = 12};
    if (range.empty()) return bar;
    const int digits = digits_for(range.low, range.high);
    if (is_constant) {
        bar.ticks = {{0.5, number_text(range.low, digits)}};
        return bar;
    }
    const Range logarithms{std::log(range.low), std::log(range.high)};
    const auto add = [&](double value, std::string text) {
        bar.ticks.push_back(
            {upright(scale.logarithmic ? share_of(logarithms, std::log(value)) : share_of(range, value)),
             std::move(text)});
    };
    const auto end_text = [&](double value) {
        const bool looks_like_zero = !scale.logarithmic && std::abs(value) < range.high / 1000 - range.low / 1000;
        return number_text(looks_like_zero ? 0 : value, digits);
    };
    add(range.low, (scale.has_lower ? "≤ " : "") + end_text(range.low));
    add(range.high, (scale.has_higher ? "≥ " : "") + end_text(range.high));
    const auto round_ticks = scale.logarithmic ? logarithmic_ticks : linear_ticks;
    for (const double value : round_ticks(range.low, range.high, intervals)) add(value, number_text(value));
    return bar;
}

}  // namespace semigrid::insitu::detail
