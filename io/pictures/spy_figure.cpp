#include <semigrid/io/pictures/spy_figure.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include <semigrid/io/pictures/shading.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid {
namespace {

using Anchor = Figure::Anchor;
using Box = Figure::Box;
using Text = Figure::Text;

constexpr int top = 68;
constexpr int below = 56;

Shading choose_shading(std::span<const Panel> panels, Scale scale) {
    double lowest = std::numeric_limits<double>::max();
    double highest = 0;
    for (const Panel& panel : panels) {
        for (const Raster::Cell& cell : panel.raster.cells) {
            lowest = std::min(lowest, cell.value);
            highest = std::max(highest, cell.value);
        }
    }
    if (highest == 0) lowest = highest = 1;
    return {lowest, highest, scale == Scale::automatic ? highest > 30 * lowest : scale == Scale::logarithmic};
}

/// Round numbers, counting from 1, at least `spacing` pixels apart, and the first index if there is room.
std::vector<Index> index_ticks(const Raster::Axis& axis, double spacing) {
    const Index first = axis.edges.front() + 1;
    const double least_step = spacing * static_cast<double>(axis.edges.back() - axis.edges.front()) / axis.pixels();
    const auto step = static_cast<Index>(std::min(round_step(std::max(least_step, 1.0)), 4e18));
    std::vector<Index> ticks{first};
    for (Index tick = (first / step + 1) * step; tick <= axis.edges.back(); tick += step) {
        if (ticks.size() == 1 && static_cast<double>(tick - first) < 0.7 * least_step) ticks.clear();
        ticks.push_back(tick);
    }
    return ticks;
}

std::string quantity_of(const std::string& function) {
    if (function == "density") return function;
    if (function == "abs") return "mean |a|";
    if (function == "real") return "mean |Re a|";
    if (function == "imag") return "mean |Im a|";
    return "mean " + function.substr(0, 40);
}

class Composer {
public:
    Composer(std::span<const Panel> panels, Scale scale) : shading_(choose_shading(panels, scale)) {}

    void add_panel(const Panel& panel) {
        const Raster& raster = panel.raster;
        const int label_width = static_cast<int>(text_width(with_commas(raster.rows.edges.back())));
        const int left = std::max(figure_.width + 44 + label_width, heading_end_ + 24);
        const int right = left + raster.columns.pixels();
        plot_height_ = std::max(plot_height_, raster.rows.pixels());
        const double room = std::max(right - left, 420) + 100;
        const double used = std::max(add_heading(panel.title, left, 30, 18, room, ink),
                                     add_heading(panel.subtitle, left, 53, 13, room, 0x555555));
        add_cells(raster, left);
        Plot plot(figure_, raster, left, top);
        add_lines(panel, plot);
        if (panel.overlay) panel.overlay(plot);
        add_frame(left, top, raster.columns.pixels(), raster.rows.pixels());
        add_axes(raster, left);
        add(Text{left - label_width - 18.0, top + raster.rows.pixels() / 2.0, "row", 13, Anchor::middle, true});
        figure_.width = right + 12;
        heading_end_ = left + static_cast<int>(used);
        last_label_end_ = right + static_cast<int>(text_width(with_commas(raster.columns.edges.back())) / 2);
        figure_.title += (figure_.title.empty() ? "" : "; ") + panel.title;
    }

    Figure finish(const Raster& raster) && {
        const int left = std::max(figure_.width + 20, last_label_end_ + 8);
        int bar_top = top;
        for (std::size_t k = 0; k < raster.categories.size(); ++k, bar_top += 22) {
            add(Box{1.0 * left, 1.0 * bar_top, 16, 14, category_colour(static_cast<int>(k))});
            add(Text{left + 24.0, bar_top + 12.0, raster.categories[k]});
            figure_.width = std::max(figure_.width, left + 40 + static_cast<int>(text_width(raster.categories[k])));
        }
        if (!raster.categories.empty()) bar_top += 16;
        const int bar_height = std::max(top + plot_height_ - bar_top, 200);
        add_colour_bar(raster, left, bar_top, bar_height);
        figure_.width = std::max(figure_.width, heading_end_ + 16);
        figure_.height = std::max(top + plot_height_ + below, bar_top + bar_height + 20);
        return std::move(figure_);
    }

private:
    template <class Shape>
    void add(Shape shape) {
        figure_.shapes.emplace_back(std::move(shape));
    }

    /// Shrinks a long text, and then drops its middle. Gives its width.
    double add_heading(std::string text, double x, double y, double size, double room, Colour colour) {
        constexpr std::size_t longest = 400;
        if (text.size() > longest) text = text.substr(0, longest / 2) + "..." + text.substr(text.size() - longest / 2);
        size = std::clamp(std::floor(size * room / std::max(text_width(text, size), 1.0)), 11.0, size);
        const double width = text_width(text, size);
        add(Text{x, y, std::move(text), size, Anchor::start, false, colour});
        return width;
    }

    /// Categories keep their hue, and pale toward lower values.
    static Colour colour_at(double position, std::optional<Colour> hue) {
        return hue ? blend(white, *hue, 0.45 + 0.55 * position) : ramp(position);
    }

    void add_cells(const Raster& raster, int left) {
        const auto mark = [&](int cell) {
            if (raster.mark_pixels > 0) return std::min(raster.mark_pixels, cell);
            return cell >= 8 ? cell - 1 : cell;
        };
        const int cell_width = raster.columns.cell_pixels;
        const int cell_height = raster.rows.cell_pixels;
        // A few marks stay shapes, which an SVG can scale; many become one image, which keeps it small.
        const bool as_image = raster.cells.size() > 20000;
        Figure::Image image{left, top, raster.columns.pixels(), raster.rows.pixels(), {}};
        if (as_image) image.pixels.assign(static_cast<std::size_t>(image.width) * image.height, white);
        for (const Raster::Cell& cell : raster.cells) {
            const int x = cell.column * cell_width + (cell_width - mark(cell_width)) / 2;
            const int y = cell.row * cell_height + (cell_height - mark(cell_height)) / 2;
            const auto hue = raster.categories.empty() ? std::nullopt : std::optional(category_colour(cell.category));
            const Colour colour = colour_at(shading_.position(cell.value), hue);
            if (!as_image)
                add(Box{1.0 * left + x, 1.0 * top + y, 1.0 * mark(cell_width), 1.0 * mark(cell_height), colour});
            for (int row = y; as_image && row < y + mark(cell_height); ++row) {
                std::fill_n(&image.pixels[static_cast<std::size_t>(row) * image.width + x], mark(cell_width), colour);
            }
        }
        if (as_image) add(std::move(image));
    }

    static void add_lines(const Panel& panel, Plot& plot) {
        const auto rule = [&](const Raster::Axis& axis, const std::vector<Index>& separators,
                              void (Plot::*line)(Index, Colour)) {
            const Index length = axis.edges.back() - axis.edges.front();
            // Lines under four pixels apart would hide the matrix, so only every so many are drawn.
            const Index most_lines = axis.pixels() / 4 + 1;
            const Index step = panel.grid <= 0 ? 0 : panel.grid * (length / panel.grid / most_lines + 1);
            for (Index k = 1; step > 0 && k <= length / step + 1; ++k)
                (plot.*line)((axis.edges.front() / step + k) * step, 0xbbbbbb);
            for (const Index at : separators) (plot.*line)(at, ink);
        };
        rule(plot.raster().rows, panel.row_lines, &Plot::row_line);
        rule(plot.raster().columns, panel.column_lines, &Plot::column_line);
    }

    /// Just outside, so that it covers no cell.
    void add_frame(double x, double y, double width, double height) {
        for (const double edge : {y - 1, y + height}) add(Box{x - 1, edge, width + 2, 1, ink});
        for (const double edge : {x - 1, x + width}) add(Box{edge, y, 1, height, ink});
    }

    void add_axes(const Raster& raster, int left) {
        const double bottom = top + raster.rows.pixels();
        for (const Index tick : index_ticks(raster.rows, 50)) {
            const double y = std::floor(top + Plot::pixels_before(raster.rows, tick - 1, 0.5));
            add(Box{left - 6.0, y, 5, 1, ink});
            add(Text{left - 9.0, y + 5, with_commas(tick), 13, Anchor::end});
        }
        for (const Index tick :
             index_ticks(raster.columns, 30 + text_width(with_commas(raster.columns.edges.back())))) {
            const double x = std::floor(left + Plot::pixels_before(raster.columns, tick - 1, 0.5));
            add(Box{x, bottom + 1, 1, 5, ink});
            add(Text{x, bottom + 21, with_commas(tick), 13, Anchor::middle});
        }
        add(Text{left + raster.columns.pixels() / 2.0, bottom + 42, "column", 13, Anchor::middle});
    }

    void add_colour_bar(const Raster& raster, int left, int bar_top, int height) {
        constexpr int width = 16;
        constexpr int zero_height = 6;
        const int graded = height - zero_height;
        const auto hue = raster.categories.empty() ? std::nullopt : std::optional(ink);
        for (int y = 0; y < graded; y += 2) {
            add(Box{1.0 * left, 1.0 * bar_top + y, width, 1.0 * std::min(2, graded - y),
                    colour_at(1 - 1.0 * y / graded, hue)});
        }
        add_frame(left, bar_top, width, height);
        double widest = 0;
        for (const double tick : shading_.ticks()) {
            const double y =
                std::floor(bar_top + (tick == 0 ? height - zero_height / 2.0 : graded * (1 - shading_.position(tick))));
            const std::string label = fmt::format("{:.3g}", tick);
            add(Box{left + width + 1.0, y, 4, 1, ink});
            add(Text{left + width + 8.0, y + 5, label});
            widest = std::max(widest, text_width(label));
        }
        const std::string quantity = quantity_of(raster.function);
        const double x = left + width + 28 + widest;
        add(Text{x, bar_top + height / 2.0, quantity + (shading_.logarithmic ? " (log scale)" : ""), 13, Anchor::middle,
                 true});
        figure_.width = std::max(figure_.width, static_cast<int>(x) + 16);
    }

    Shading shading_;
    Figure figure_;
    int plot_height_ = 0;
    int heading_end_ = 0;
    int last_label_end_ = 0;
};

}  // namespace

Figure spy_figure(std::span<const Panel> panels, Scale scale) {
    if (panels.empty()) throw Error("a figure needs a panel");
    Composer composer(panels, scale);
    for (const Panel& panel : panels) composer.add_panel(panel);
    return std::move(composer).finish(panels.front().raster);
}

}  // namespace semigrid
