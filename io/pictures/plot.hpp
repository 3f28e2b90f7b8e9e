#pragma once

#include <string>

#include <semigrid/io/pictures/figure.hpp>
#include <semigrid/primitives/containers/summaries.hpp>

namespace semigrid {

/// Draws on a matrix's picture in the matrix's own coordinates: the entry (i, j), 0-based, covers the square from
/// (i, j) to (i + 1, j + 1). What falls outside the window is cut off.
class Plot {
public:
    /// For a raster that is drawn `zoom` times as large, with lines and text `weight` times as heavy as on a screen.
    Plot(Figure& figure, const Raster& raster, int left, int top, double zoom = 1, double weight = 1)
        : figure_(figure), raster_(raster), left_(left), top_(top), zoom_(zoom), weight_(weight) {}

    const Raster& raster() const { return raster_; }

    /// For drawing in pixels, with x and y.
    Figure& figure() { return figure_; }
    double x(double column) const { return left_ + zoom_ * pixels_before(raster_.columns, column); }
    double y(double row) const { return top_ + zoom_ * pixels_before(raster_.rows, row); }

    void line(double row0, double column0, double row1, double column1, Colour colour = 0x222222, double width = 1);

    /// The outline of the rows from row0 up to row1, in the columns from column0 up to column1.
    void box(double row0, double column0, double row1, double column1, Colour colour = 0x222222, double width = 1);

    void text(double row, double column, std::string text, Colour colour = 0x222222);

    /// Lines across the window, before a row or before a column.
    void row_line(Index row, Colour colour);
    void column_line(Index column, Colour colour);

    /// The pixels from the axis's first edge to `index` + `fraction`. Exact for indices that a double is not.
    static double pixels_before(const Raster::Axis& axis, Index index, double fraction);

private:
    static double pixels_before(const Raster::Axis& axis, double index);
    double right() const { return left_ + zoom_ * raster_.columns.pixels(); }
    double bottom() const { return top_ + zoom_ * raster_.rows.pixels(); }

    Figure& figure_;
    const Raster& raster_;
    int left_;
    int top_;
    double zoom_;
    double weight_;
};

}  // namespace semigrid
