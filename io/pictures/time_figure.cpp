#include <fmt/format.h>

#include <semigrid/io/pictures/detail/field_bar.hpp>
#include <semigrid/io/pictures/field_figures.hpp>
#include <semigrid/primitives/model/picture/ticks.hpp>

namespace semigrid::insitu {
namespace {

void add_chart(Figure& figure, double top, double height, std::span<const double> values, const Range& range,
               const std::string& name, std::optional<double> target) {
    constexpr double left = 80;
    const double right = figure.width - 30;
    const Range steps{-0.5, static_cast<double>(values.size()) - 0.5};
    const auto x = [&](double step) { return std::lerp(left, right, detail::share_of(steps, step)); };
    const auto y = [&](double value) { return top + height * (1 - detail::share_of(range, value)); };
    for (const double tick : linear_ticks(range.low, range.high, 6)) {
        figure.shapes.emplace_back(
            Figure::Line{left, y(tick), right, y(tick), tick == 0 ? detail::guide_colour : detail::faint_colour});
        figure.shapes.emplace_back(
            Figure::Text{left - 8, y(tick) + 4, fmt::format("{:g}", tick), 11, Figure::Anchor::end});
    }
    for (const double tick : linear_ticks(steps.low, steps.high, 10)) {
        if (tick == std::floor(tick))
            figure.shapes.emplace_back(
                Figure::Text{x(tick), top + height + 16, fmt::format("{:g}", tick), 11, Figure::Anchor::middle});
    }
    figure.shapes.emplace_back(Figure::Text{22, top + height / 2, name, 13, Figure::Anchor::middle, true});
    if (target) {
        constexpr Colour orange = 0xd55e00;
        figure.shapes.emplace_back(Figure::Line{left, y(*target), right, y(*target), orange, 2});
        figure.shapes.emplace_back(Figure::Text{right, top - 8, fmt::format("target: {:g} s", *target), 13,
                                                Figure::Anchor::end, false, orange});
    }
    for (std::size_t k = 0; k < values.size(); ++k) {
        constexpr Colour blue = 0x0072b2;
        const auto step = static_cast<double>(k);
        if (k > 0)
            figure.shapes.emplace_back(Figure::Line{x(step - 1), y(values[k - 1]), x(step), y(values[k]), blue, 1.5});
        if (values.size() <= 100)
            figure.shapes.emplace_back(Figure::Box{x(step) - 2.5, y(values[k]) - 2.5, 5, 5, blue});
    }
}

}  // namespace

Figure time_figure(std::span<const double> seconds, std::span<const double> percents, std::optional<double> target) {
    Figure figure{800, 540, "Time and reduction by step"};
    double longest = target.value_or(1e-6);
    for (const double time : seconds) longest = std::max(longest, time);
    figure.shapes.emplace_back(Figure::Text{80, 28, figure.title, 15});
    add_chart(figure, 48, 260, seconds, {0, longest * 1.1}, "seconds", target);
    add_chart(figure, 350, 140, percents, {0, 100}, "% of blocks reduced", std::nullopt);
    figure.shapes.emplace_back(Figure::Text{425, 528, "step", 13, Figure::Anchor::middle});
    return figure;
}

}  // namespace semigrid::insitu
