#pragma once

#include <semigrid/io/pictures/detail/cell_scale.hpp>

namespace semigrid::detail {

/// Draws a raster's cells from (left, top), `zoom` times as large.
void add_cell_marks(Figure& figure, const Raster& raster, const CellScale& scale, int left, int top, double zoom);

}  // namespace semigrid::detail
