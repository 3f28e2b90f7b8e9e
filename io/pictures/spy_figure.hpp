// Pictures of matrices, with axes, titles and a colour bar.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <semigrid/io/pictures/plot.hpp>

namespace semigrid {

struct Panel {
    Raster raster;
    std::string title{};
    std::string subtitle{};
    Index grid = 0;                  ///< a faint line after every so many rows and columns
    std::vector<Index> row_lines{};  ///< separators, each after that many rows
    std::vector<Index> column_lines{};
    std::function<void(Plot&)> overlay{};  ///< draws last, on the thread that calls spy_figure
};

/// Both start at zero, unless a limit cuts them short. `automatic` is logarithmic if the cells' values span more than a
/// factor of 30.
enum class Scale : std::uint8_t { automatic, linear, logarithmic };

struct SpyStyle {
    Scale scale = Scale::automatic;
    /// The values at the ends of the colour bar. By default they are the least and the greatest, outliers aside.
    std::optional<double> low{};
    std::optional<double> high{};
    std::string legend_note{};  ///< stands with the categories
    FigureStyle figure{};
};

/// Panels side by side on one colour scale; the first one's categories are the legend. An empty cell is white, and
/// any other clearly is not. Axes count from 1. It does not communicate; only rank 0's rasters have cells.
/// Throws if the limits are negative or out of order, or the figure's size leaves no room for the plots.
Figure spy_figure(std::span<const Panel> panels, const SpyStyle& style = {});

}  // namespace semigrid
