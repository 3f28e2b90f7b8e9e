#include <semigrid/io/pictures/plot.hpp>

#include <algorithm>
#include <cmath>

namespace semigrid {
namespace {

/// A line one pixel wide is sharp only along the middle of a pixel.
double sharp(double pixel) { return std::floor(pixel) - 0.5; }

bool is_inside(const Raster::Axis& axis, Index edge) { return edge > axis.edges.front() && edge < axis.edges.back(); }

}  // namespace

double Plot::pixels_before(const Raster::Axis& axis, Index index, double fraction) {
    const auto cell = std::upper_bound(axis.edges.begin() + 1, axis.edges.end() - 1, index) - 1;
    const double within = (static_cast<double>(index - *cell) + fraction) / static_cast<double>(cell[1] - *cell);
    return (static_cast<double>(cell - axis.edges.begin()) + within) * axis.cell_pixels;
}

double Plot::pixels_before(const Raster::Axis& axis, double index) {
    const double whole = std::floor(std::clamp(index, 0.0, 0x1p62));
    return pixels_before(axis, static_cast<Index>(whole), index - whole);
}

void Plot::line(double row0, double column0, double row1, double column1, Colour colour, double width) {
    // Liang and Barsky's clipping: the part of the segment, from 0 to 1, that is within both windows.
    double enter = 0;
    double leave = 1;
    const auto clip = [&](const Raster::Axis& axis, double from, double to) {
        const auto low = static_cast<double>(axis.edges.front());
        const auto high = static_cast<double>(axis.edges.back());
        if (from == to) return from >= low && from <= high;
        const double a = (low - from) / (to - from);
        const double b = (high - from) / (to - from);
        enter = std::max(enter, std::min(a, b));
        leave = std::min(leave, std::max(a, b));
        return enter < leave;
    };
    if (!clip(raster_.rows, row0, row1) || !clip(raster_.columns, column0, column1)) return;
    figure_.shapes.emplace_back(Figure::Line{x(std::lerp(column0, column1, enter)), y(std::lerp(row0, row1, enter)),
                                             x(std::lerp(column0, column1, leave)), y(std::lerp(row0, row1, leave)),
                                             colour, width * weight_});
}

void Plot::box(double row0, double column0, double row1, double column1, Colour colour, double width) {
    for (const double row : {row0, row1}) line(row, column0, row, column1, colour, width);
    for (const double column : {column0, column1}) line(row0, column, row1, column, colour, width);
}

void Plot::text(double row, double column, std::string text, Colour colour) {
    if (x(column) < left_ || x(column) > right() || y(row) < top_ || y(row) > bottom()) return;
    figure_.shapes.emplace_back(Figure::Text{.x = x(column),
                                             .y = y(row),
                                             .text = std::move(text),
                                             .size = FigureStyle::screen_text_pixels * weight_,
                                             .colour = colour});
}

void Plot::row_line(Index row, Colour colour) {
    if (!is_inside(raster_.rows, row)) return;
    const double at = sharp(top_ + zoom_ * pixels_before(raster_.rows, row, 0));
    figure_.shapes.emplace_back(Figure::Line{1.0 * left_, at, right(), at, colour, weight_});
}

void Plot::column_line(Index column, Colour colour) {
    if (!is_inside(raster_.columns, column)) return;
    const double at = sharp(left_ + zoom_ * pixels_before(raster_.columns, column, 0));
    figure_.shapes.emplace_back(Figure::Line{at, 1.0 * top_, at, bottom(), colour, weight_});
}

}  // namespace semigrid
