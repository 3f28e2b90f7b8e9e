// How one side of a window is cut into the cells of a picture.
#pragma once

#include <semigrid/algorithms/visualization/rasterize.hpp>

namespace semigrid::detail {

/// A unit is what the stream indexes: a row of a matrix, or a block row of B. A cell is a run of whole units.
class CellAxis {
public:
    /// `what` and `name` are for the message if the window is empty.
    CellAxis(const BlockMap& units, Window window, std::string_view what, const std::string& name);

    bool shows(Index unit) const { return unit >= first_ && unit < end_; }
    Index cell_of(Index unit) const { return cells_.block_of(unit - first_); }
    double length(Index unit) const {
        return units_.size() == units_.blocks() ? 1 : static_cast<double>(units_.length(unit));
    }

    Raster::Axis drawn() const;

    /// Keeps the window's proportions, but stretches a side that would be under an eighth of the other.
    friend void fit_cells(CellAxis& rows, CellAxis& columns, int pixels, int mark_pixels);

private:
    BlockMap units_;
    Index first_ = 0;
    Index end_ = 0;
    BlockMap cells_;
    int cell_pixels_ = 1;
};

}  // namespace semigrid::detail
