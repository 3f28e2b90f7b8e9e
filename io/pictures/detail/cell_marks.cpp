#include <semigrid/io/pictures/detail/cell_scale.hpp>

#include <algorithm>

namespace semigrid::detail {
namespace {

/// Where the marks lie along one side of a plot, in whole pixels.
class MarkAxis {
public:
    MarkAxis(const Raster::Axis& axis, int mark_pixels, int origin, double zoom) {
        const int cell = axis.cell_pixels;
        const int mark = mark_pixels > 0 ? std::min(mark_pixels, cell) : cell - int{cell >= 8};
        const auto zoomed = [&](int pixels) { return origin + static_cast<int>(std::lround(pixels * zoom)); };
        for (int k = 0; k < axis.cells(); ++k) {
            const int first = k * cell + (cell - mark) / 2;
            begins_.push_back(zoomed(first));
            ends_.push_back(std::max(zoomed(first + mark), begins_.back() + 1));
        }
    }

    int begin(int cell) const { return begins_[cell]; }
    int end(int cell) const { return ends_[cell]; }
    int length(int cell) const { return end(cell) - begin(cell); }

private:
    std::vector<int> begins_;
    std::vector<int> ends_;
};

}  // namespace

void add_cell_marks(Figure& figure, const Raster& raster, const CellScale& scale, int left, int top, double zoom) {
    const MarkAxis rows(raster.rows, raster.mark_pixels, top, zoom);
    const MarkAxis columns(raster.columns, raster.mark_pixels, left, zoom);
    // A few marks stay shapes, which SVG and PDF can scale; many become one image, which keeps them small. A huge plot
    // is cut into tiles, and each is shapes or an image by which takes less memory.
    constexpr std::size_t most_shapes = 20000;
    const bool tiled = zoom * zoom * raster.rows.pixels() * raster.columns.pixels() > 0x1p24;
    const int tile = tiled ? 128 : std::max(raster.rows.cells(), raster.columns.cells());
    const int across = (raster.columns.cells() - 1) / tile + 1;
    std::vector<std::vector<const Raster::Cell*>> tiles(across * ((raster.rows.cells() - 1) / tile + 1));
    for (const Raster::Cell& cell : raster.cells) tiles[cell.row / tile * across + cell.column / tile].push_back(&cell);

    for (const std::vector<const Raster::Cell*>& cells : tiles) {
        if (cells.empty()) continue;
        const int row = cells.front()->row / tile * tile;
        const int column = cells.front()->column / tile * tile;
        Figure::Image image{columns.begin(column), rows.begin(row), 0, 0, {}};
        image.width = columns.end(std::min(column + tile, raster.columns.cells()) - 1) - image.x;
        image.height = rows.end(std::min(row + tile, raster.rows.cells()) - 1) - image.y;
        const std::size_t area = static_cast<std::size_t>(image.width) * image.height;
        if (raster.cells.size() <= most_shapes ||
            (tiled && cells.size() * sizeof(Figure::Shape) < area * sizeof(Colour))) {
            for (const Raster::Cell* cell : cells) {
                figure.shapes.emplace_back(Figure::Box{1.0 * columns.begin(cell->column), 1.0 * rows.begin(cell->row),
                                                       1.0 * columns.length(cell->column), 1.0 * rows.length(cell->row),
                                                       scale.colour_of(*cell)});
            }
            continue;
        }
        image.pixels.assign(area, white);
        for (const Raster::Cell* cell : cells) {
            const Colour colour = scale.colour_of(*cell);
            for (int y = rows.begin(cell->row); y < rows.end(cell->row); ++y) {
                Colour* const line = &image.pixels[static_cast<std::size_t>(y - image.y) * image.width];
                std::fill_n(line + (columns.begin(cell->column) - image.x), columns.length(cell->column), colour);
            }
        }
        figure.shapes.emplace_back(std::move(image));
    }
}

}  // namespace semigrid::detail
