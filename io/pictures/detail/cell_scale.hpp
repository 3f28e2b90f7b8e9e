// From the values of a matrix's cells to their colours. The explorer's scale.js follows the same rules.
#pragma once

#include <semigrid/io/pictures/detail/colour_bar.hpp>
#include <semigrid/io/pictures/spy_figure.hpp>

namespace semigrid::detail {

class CellScale {
public:
    /// Throws if the style's limits are negative or out of order.
    CellScale(std::span<const Panel> panels, const SpyStyle& style);

    Colour colour_of(const Raster::Cell& cell) const;
    Colour swatch(int category) const;

    /// If not, all cells of a category look alike, and there is no need of a bar.
    bool is_graded() const { return graded_; }

    ColourBar bar() const;

private:
    double position(double value) const;
    Colour colour_at(double position, Colour hue) const;

    std::string function_;
    int categories_;
    bool black_and_white_;
    bool has_low_limit_;
    bool has_high_limit_;
    double lowest_ = 1;
    double highest_ = 1;
    bool logarithmic_ = false;
    bool from_zero_ = true;  // a logarithmic scale is then linear below `lowest_`
    bool has_lower_ = false;
    bool has_higher_ = false;
    bool graded_ = true;
    double palest_ = 0;  // where in the ramp the scale begins
};

/// Draws a raster's cells from (left, top), `zoom` times as large.
void add_cell_marks(Figure& figure, const Raster& raster, const CellScale& scale, int left, int top, double zoom);

}  // namespace semigrid::detail
