#include <fmt/format.h>

#include <semigrid/io/pictures/detail/field_bar.hpp>
#include <semigrid/io/pictures/field_figures.hpp>
#include <semigrid/primitives/model/picture/ticks.hpp>

namespace semigrid::insitu {
namespace {

using semigrid::detail::Sheet;

/// One of the maps' two axes.
class MapAxis {
public:
    MapAxis(const Coordinate& coordinate, Index points, const char* usual_name)
        : at_(coordinate.positions),
          points_(points),
          name_(coordinate.name.empty() ? usual_name : coordinate.name),
          units_(coordinate.units) {}

    /// The point that is nearest to a share of its length.
    Index point_at(double share) const {
        if (at_.size() < 2) return std::min(static_cast<Index>(share * static_cast<double>(points_)), points_ - 1);
        const double position = std::lerp(at_.front(), at_.back(), share);
        const auto distance = [&](double other) { return std::abs(other - at_.front()); };
        const auto next = std::ranges::lower_bound(at_.begin() + 1, at_.end() - 1, distance(position), {}, distance);
        return next - at_.begin() - int{std::abs(position - next[-1]) < std::abs(*next - position)};
    }

    std::string words() const {
        if (at_.empty()) return name_;
        return fmt::format("{} ({} to {}{}{})", name_, number_text(at_.front(), 6), number_text(at_.back(), 6),
                           units_.empty() ? "" : " ", units_);
    }

private:
    std::vector<double> at_;
    Index points_;
    std::string name_;
    std::string units_;
};

void add_map(Sheet& sheet, Figure::Image image, const Survey::Map& map, const MapAxis& x_axis, const MapAxis& y_axis) {
    Range range;
    for (const double value : map.values) range = std::isfinite(value) ? range.with({value, value}) : range;
    const auto colour_at = [](double share) {
        return share < 0.2 ? blend(0xfdf6e8, ramp(0), share * 5) : ramp((share - 0.2) / 0.8);
    };
    const auto cell_of = [&](const MapAxis& axis, int pixel, int pixels, double cell, Index cells) {
        return std::min(static_cast<Index>(static_cast<double>(axis.point_at((pixel + 0.5) / pixels)) / cell),
                        cells - 1);
    };
    for (int y = image.height - 1; y >= 0; --y) {
        const Index row = cell_of(y_axis, y, image.height, map.cell[1], map.height);
        for (int x = 0; x < image.width; ++x) {
            const double value = map.values[row * map.width + cell_of(x_axis, x, image.width, map.cell[0], map.width)];
            image.pixels.push_back(std::isnan(value) ? 0xd9d9d9 : colour_at(detail::share_of(range, value)));
        }
    }
    const int bar_height = std::max(image.height, 120);
    detail::field_bar(range, {}, bar_height / 30.0, colour_at)
        .draw(sheet, image.x + image.width + 8, image.y, bar_height, 0);
    sheet.text(image.x, image.y - 8, map.name, Figure::Anchor::start, 14);
    sheet.figure.shapes.emplace_back(std::move(image));
}

/// Where blocks crowd, the dots darken.
void add_scatter_plot(Sheet& sheet, int left, int top, int side, const std::vector<Index>& across,
                      const std::vector<Index>& up) {
    const Index blocks = std::ssize(across);
    const int dot = blocks <= 200 ? 4 : (blocks <= 3000 ? 2 : 1);
    const auto pixel_of = [&](Index place) { return 2 + place * (side - 4 - dot) / std::max<Index>(blocks - 1, 1); };
    std::vector<Index> counts(static_cast<std::size_t>(side) * side);
    for (Index id = 0; id < blocks; ++id) {
        for (int k = 0; k < dot * dot; ++k)
            ++counts[(side - 1 - pixel_of(up[id]) - k / dot) * side + pixel_of(across[id]) + k % dot];
    }
    const double most = std::log(static_cast<double>(std::max<Index>(std::ranges::max(counts), 2)));
    Figure::Image image{left, top, side, side, {}};
    for (const Index count : counts)
        image.pixels.push_back(count == 0 ? white
                                          : blend(0x5a9fd0, 0x0b2545, std::log(static_cast<double>(count)) / most));
    sheet.figure.shapes.emplace_back(std::move(image));
    sheet.outline(left, top, side, side);
}

/// A table of the pairs of metrics, with scatter plots below its diagonal if there are places. Gives its bottom.
int add_pairs(Sheet& sheet, int left, int top, const MetricComparison& comparison) {
    const Survey& survey = comparison.survey;
    const int count = static_cast<int>(survey.maps.size()) - 1;
    const bool plots = std::ssize(comparison.places) == count && count > 0;
    const int width = plots ? 132 : 59;
    const int height = plots ? 132 : 23;
    const int gap = plots ? 7 : 1;
    sheet.text(left, top, "Rank correlation of the scores (Spearman)", Figure::Anchor::start, 14);
    if (plots) {
        sheet.text(
            left, top + 20,
            fmt::format("A dot is one of the {} blocks, at its places from the lowest score up: across under the "
                        "column's metric, and up under the row's.",
                        comparison.places[0].size()),
            Figure::Anchor::start, 13, semigrid::detail::muted_ink);
        top += 20;
    }
    for (int i = 0; i < count; ++i) {
        const int y = top + 34 + (height + gap) * i;
        const std::string& name = survey.maps[i + 1].name;
        sheet.text(left + 50, y + height / 2.0 + 4, name, Figure::Anchor::end);
        sheet.text(left + 58 + (width + gap) * i + width / 2.0, top + 26, name, Figure::Anchor::middle);
        for (int j = 0; j < count; ++j) {
            const int x = left + 58 + (width + gap) * j;
            if (plots && j < i) {
                add_scatter_plot(sheet, x, y, width, comparison.places[j], comparison.places[i]);
                continue;
            }
            const double value = survey.correlations[i * count + j];
            const bool is_name = plots && i == j;
            const bool known = !std::isnan(value) && !is_name;
            sheet.box(x, y, width, height,
                      known ? blend(white, value < 0 ? 0xe69f00 : 0x56b4e9, std::abs(value)) : detail::faint_colour);
            sheet.text(x + width / 2.0, y + height / 2.0 + 5,
                       known ? fmt::format("{:.2f}", value) : (is_name ? name : "none"), Figure::Anchor::middle,
                       plots ? 16 : 12);
        }
    }
    return top + 34 + (height + gap) * count;
}

}  // namespace

Figure comparison_figure(const MetricComparison& comparison, const std::string& label) {
    const Survey& survey = comparison.survey;
    const MapAxis x_axis(comparison.coordinates[0], survey.domain.size(0), "x");
    const MapAxis y_axis(comparison.coordinates[1], survey.domain.size(1), "y");
    const double pixels_a_point = 280.0 / static_cast<double>(std::max(survey.domain.size(0), survey.domain.size(1)));
    const auto pixels = [&](int axis) {
        return std::max(static_cast<int>(pixels_a_point * survey.domain.size(axis)), 8);
    };
    const int pitch = std::max(pixels(1), 120) + 44;
    const int maps = static_cast<int>(survey.maps.size());
    Sheet sheet;
    sheet.figure.width = 1200;
    sheet.figure.title = fmt::format("{}: the greatest value and score along z; {} runs right and {} up", label,
                                     x_axis.words(), y_axis.words());
    sheet.paragraph(24, 28, sheet.fit(sheet.figure.title, 15, 1160));
    for (int k = 0; k < maps; ++k)
        add_map(sheet, {24 + k % 3 * 392, 72 + k / 3 * pitch, pixels(0), pixels(1), {}}, survey.maps[k], x_axis,
                y_axis);
    sheet.figure.height = add_pairs(sheet, 24, 72 + (maps + 2) / 3 * pitch, comparison) + 20;
    return std::move(sheet.figure);
}

}  // namespace semigrid::insitu
