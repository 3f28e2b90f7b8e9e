#include <semigrid/algorithms/visualization/detail/cell_axis.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace semigrid::detail {

CellAxis::CellAxis(const BlockMap& units, Window window, std::string_view what, const std::string& name)
    : units_(units) {
    const Index end = std::min(window.end, units.size());
    if (units.size() == 0)
        throw Error(fmt::format("{}: the matrix has no {}, so there is nothing to draw", name, what));
    if (window.begin < 0 || window.begin >= end) {
        throw Error(fmt::format("{}: the window from {} on has none of the matrix's {} {}", name, window.begin + 1,
                                units.size(), what));
    }
    first_ = units.block_of(window.begin);
    end_ = units.block_of(end - 1) + 1;
}

Raster::Axis CellAxis::drawn() const {
    Raster::Axis axis{{}, cell_pixels_};
    for (Index cell = 0; cell <= cells_.blocks(); ++cell)
        axis.edges.push_back(units_.begin(first_ + cells_.begin(cell)));
    return axis;
}

void fit_cells(CellAxis& rows, CellAxis& columns, int pixels, int mark_pixels) {
    const Index smallest_cell = mark_pixels > 0 ? mark_pixels : (pixels > most_raster_pixels / 2 ? 1 : 2);
    const Index longer = std::max(rows.end_ - rows.first_, columns.end_ - columns.first_);
    for (CellAxis* axis : {&rows, &columns}) {
        const Index count = axis->end_ - axis->first_;
        const Index room =
            std::max({static_cast<Index>(Wide(count) * pixels / longer), Index{pixels / 8}, smallest_cell});
        axis->cells_ = BlockMap(count, std::min(count, room / smallest_cell));
        axis->cell_pixels_ = static_cast<int>(room / axis->cells_.blocks());
    }
}

}  // namespace semigrid::detail
