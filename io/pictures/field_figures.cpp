#include <semigrid/io/pictures/field_figures.hpp>

#include <fmt/core.h>

#include <semigrid/io/pictures/shading.hpp>
#include <semigrid/primitives/model/ticks.hpp>

namespace semigrid::insitu {
namespace {

using Anchor = Figure::Anchor;
constexpr Colour grey = 0x9aa2ad;
constexpr Colour faint = 0xe3e6ea;

/// Round values within the range, about `count` of them.
std::vector<double> ticks(const Range& range, int count) {
    if (range.empty()) return {};
    const double step = round_step(range.width() / count);
    if (!std::isnormal(step)) return {range.low};
    std::vector<double> values;
    for (int k = 0; k <= count; ++k) values.push_back((std::ceil(range.low / step) + k) * step);
    std::erase_if(values, [&](double value) { return value > range.high + step * 1e-9; });
    return values;
}

double share_of(const Range& range, double value) {
    const double share = (value / 2 - range.low / 2) / (range.high / 2 - range.low / 2);
    return share > 0 ? std::min(share, 1.0) : 0;
}

void add_colour_bar(Figure& figure, int left, int top, int height, const Range& range,
                    const std::function<Colour(double)>& colour_at) {
    Figure::Image bar{left, top, 14, height, {}};
    for (int y = 0; y < height; ++y) bar.pixels.insert(bar.pixels.end(), 14, colour_at(1 - (y + 0.5) / height));
    figure.shapes.emplace_back(std::move(bar));
    for (const double value : ticks(range, std::clamp(height / 40, 3, 8))) {
        const double y = top + height * (1 - share_of(range, value));
        figure.shapes.emplace_back(Figure::Line{left + 14.0, y, left + 18.0, y, 0x222222});
        figure.shapes.emplace_back(Figure::Text{left + 21.0, y + 4, fmt::format("{:.12g}", value), 11});
    }
}

/// Two pixels across, shared by how near they are, so that it is smooth.
void draw_line(Figure::Image& image, const Frame::Line& line) {
    const bool steep = std::abs(line.y1 - line.y0) > std::abs(line.x1 - line.x0);
    const auto [a0, b0, a1, b1] =
        steep ? std::array{line.y0, line.x0, line.y1, line.x1} : std::array{line.x0, line.y0, line.x1, line.y1};
    for (int a = static_cast<int>(std::ceil(std::min(a0, a1))); a < std::max(a0, a1); ++a) {
        const double b = std::lerp(b0, b1, (a - a0) / (a1 - a0));
        for (const int near : {static_cast<int>(b), static_cast<int>(b) + 1}) {
            const int x = steep ? near : a;
            const int y = steep ? a : near;
            if (x < 0 || y < 0 || x >= image.width || y >= image.height) continue;
            Colour& pixel = image.pixels[y * image.width + x];
            pixel = blend(pixel, grey, 1 - std::abs(near - b));
        }
    }
}

void add_chart(Figure& figure, double top, double height, std::span<const double> values, const Range& range,
               const std::string& name, std::optional<double> target) {
    constexpr double left = 80;
    const double right = figure.width - 30;
    const Range steps{-0.5, static_cast<double>(values.size()) - 0.5};
    const auto x = [&](double step) { return std::lerp(left, right, share_of(steps, step)); };
    const auto y = [&](double value) { return top + height * (1 - share_of(range, value)); };
    for (const double tick : ticks(range, 6)) {
        figure.shapes.emplace_back(Figure::Line{left, y(tick), right, y(tick), tick == 0 ? grey : faint});
        figure.shapes.emplace_back(Figure::Text{left - 8, y(tick) + 4, fmt::format("{:g}", tick), 11, Anchor::end});
    }
    for (const double tick : ticks(steps, 10)) {
        if (tick == std::floor(tick))
            figure.shapes.emplace_back(
                Figure::Text{x(tick), top + height + 16, fmt::format("{:g}", tick + 0.0), 11, Anchor::middle});
    }
    figure.shapes.emplace_back(Figure::Text{22, top + height / 2, name, 13, Anchor::middle, true});
    if (target) {
        constexpr Colour orange = 0xd55e00;
        figure.shapes.emplace_back(Figure::Line{left, y(*target), right, y(*target), orange, 2});
        figure.shapes.emplace_back(
            Figure::Text{right, top - 8, fmt::format("target: {:g} s", *target), 13, Anchor::end, false, orange});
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

void add_map(Figure& figure, int left, int top, const Survey::Map& map, const Box& domain, double pixels_a_point) {
    Range range;
    for (const double value : map.values) range = std::isfinite(value) ? range.with({value, value}) : range;
    const auto pixels = [&](int axis) { return std::max(static_cast<int>(pixels_a_point * domain.size(axis)), 1); };
    Figure::Image image{left, top, pixels(0), pixels(1), {}};
    const auto colour_at = [](double share) {
        return share < 0.2 ? blend(0xfdf6e8, ramp(0), share * 5) : ramp((share - 0.2) / 0.8);
    };
    for (int y = image.height - 1; y >= 0; --y) {
        const auto row = std::min(static_cast<Index>((y + 0.5) / pixels_a_point / map.cell[1]), map.height - 1);
        for (int x = 0; x < image.width; ++x) {
            const auto column = std::min(static_cast<Index>((x + 0.5) / pixels_a_point / map.cell[0]), map.width - 1);
            const double value = map.values[row * map.width + column];
            image.pixels.push_back(std::isnan(value) ? 0xd9d9d9 : colour_at(share_of(range, value)));
        }
    }
    add_colour_bar(figure, left + image.width + 8, top, std::max(image.height, 120), range, colour_at);
    figure.shapes.emplace_back(std::move(image));
    figure.shapes.emplace_back(Figure::Text{1.0 * left, top - 8.0, map.name, 14});
}

void add_correlations(Figure& figure, double left, double top, const Survey& survey) {
    const std::size_t count = survey.maps.size() - 1;
    figure.shapes.emplace_back(Figure::Text{left, top, "Rank correlation of the scores (Spearman)", 14});
    for (std::size_t i = 0; i < count; ++i) {
        const double y = top + 34 + 24.0 * i;
        figure.shapes.emplace_back(Figure::Text{left + 50, y + 16, survey.maps[i + 1].name, 12, Anchor::end});
        figure.shapes.emplace_back(
            Figure::Text{left + 88 + 60.0 * i, top + 26, survey.maps[i + 1].name, 12, Anchor::middle});
        for (std::size_t j = 0; j < count; ++j) {
            const double value = survey.correlations[i * count + j];
            const double x = left + 58 + 60.0 * j;
            const bool known = !std::isnan(value);
            figure.shapes.emplace_back(Figure::Box{
                x, y, 59, 23, known ? blend(white, value < 0 ? 0xe69f00 : 0x56b4e9, std::abs(value)) : faint});
            figure.shapes.emplace_back(
                Figure::Text{x + 30, y + 16, known ? fmt::format("{:.2f}", value) : "none", 12, Anchor::middle});
        }
    }
}

}  // namespace

Figure frame_figure(const Frame& frame, const std::string& label, Index step) {
    constexpr int top = 32;
    const std::string title =
        fmt::format("Step {}, {}{}{}", step, label, frame.caption.empty() ? "" : ": ", frame.caption);
    Figure figure{frame.width + 110, frame.height + top, title};
    Figure::Image image{0, top, frame.width, frame.height, std::vector<Colour>(frame.pixels.size(), white)};
    for (const Frame::Line& line : frame.outline) draw_line(image, line);
    for (std::size_t k = 0; k < frame.pixels.size(); ++k) {
        const std::uint32_t front = frame.pixels[k];
        if (front == 0) continue;
        const auto behind = [&](int shift) {
            return (image.pixels[k] >> shift & 255) * (255 - (front >> 24)) / 255 << shift;
        };
        image.pixels[k] = (front & white) + (behind(16) | behind(8) | behind(0));
    }
    figure.shapes.emplace_back(std::move(image));
    figure.shapes.emplace_back(Figure::Text{12, 23, title, 15});
    for (const Frame::Label& text : frame.labels)
        figure.shapes.emplace_back(
            Figure::Text{text.x, top + text.y + 4, text.text, 12, Anchor::middle, false, 0x555c66});
    if (frame.palette.empty()) return figure;
    add_colour_bar(
        figure, frame.width + 24, top + frame.height / 5, frame.height * 3 / 5, frame.scale, [&](double share) {
            return frame.palette[static_cast<std::size_t>(share * static_cast<double>(frame.palette.size()))];
        });
    figure.shapes.emplace_back(Figure::Text{frame.width + 16.0, top + frame.height / 2.0,
                                            frame.scale_name.empty() ? label : frame.scale_name, 12, Anchor::middle,
                                            true});
    return figure;
}

Figure time_figure(std::span<const double> seconds, std::span<const double> percents, std::optional<double> target) {
    Figure figure{800, 540, "Time and reduction by step"};
    double longest = target.value_or(1e-6);
    for (const double time : seconds) longest = std::max(longest, time);
    figure.shapes.emplace_back(Figure::Text{80, 28, figure.title, 15});
    add_chart(figure, 48, 260, seconds, {0, longest * 1.1}, "seconds", target);
    add_chart(figure, 350, 140, percents, {0, 100}, "% of blocks reduced", std::nullopt);
    figure.shapes.emplace_back(Figure::Text{425, 528, "step", 13, Anchor::middle});
    return figure;
}

Figure survey_figure(const Survey& survey, const std::string& label) {
    const double pixels_a_point = 280.0 / static_cast<double>(std::max(survey.domain.size(0), survey.domain.size(1)));
    const int pitch = std::max(static_cast<int>(pixels_a_point * survey.domain.size(1)), 120) + 44;
    const int maps = static_cast<int>(survey.maps.size());
    const int bottom = 72 + (maps + 2) / 3 * pitch;
    Figure figure{1200, bottom + 24 * maps + 30,
                  label + ": the greatest value and score along z; x runs right and y up"};
    figure.shapes.emplace_back(Figure::Text{24, 28, figure.title, 15});
    for (int k = 0; k < maps; ++k)
        add_map(figure, 24 + k % 3 * 392, 72 + k / 3 * pitch, survey.maps[k], survey.domain, pixels_a_point);
    add_correlations(figure, 24, bottom, survey);
    return figure;
}

}  // namespace semigrid::insitu
