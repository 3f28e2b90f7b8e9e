#include <semigrid/algorithms/visualization/rasterize.hpp>
#include <semigrid/io/matrices/generators.hpp>
#include <semigrid/io/pictures/spy_figure.hpp>
#include <semigrid/test/support/helpers.hpp>

namespace semigrid::test {
namespace {

TEST_CASE("a user's own colouring and overlay, in matrix coordinates and cut to the window") {
    RasterOptions options{.rows = {10, 20}, .columns = {10, 20}, .pixels = 100};
    options.colouring = {{"even", "odd"}, [](const Entry& a) { return static_cast<int>(a.row % 2); }};
    Panel panel{rasterize(*open_generator(world(), "banded:30,width=0"), options)};
    CHECK(panel.raster.entries == 10);
    if (world().rank() > 0) return;
    CHECK(panel.raster.cells.size() == 10);
    for (const Raster::Cell& cell : panel.raster.cells)
        CHECK((cell.column == cell.row && cell.category == cell.row % 2 && cell.value == 1));

    double left = 0;
    double top = 0;
    panel.overlay = [&](Plot& plot) {
        left = plot.x(10);
        top = plot.y(10);
        plot.line(12, 0, 12, 15, 0x123456);
        plot.line(0, 0, 5, 30, 0x123456);
    };
    std::vector<std::array<double, 4>> lines;
    for (const Figure::Shape& shape : spy_figure({&panel, 1}).shapes) {
        if (const auto* line = std::get_if<Figure::Line>(&shape))
            lines.push_back({line->x0 - left, line->y0 - top, line->x1 - left, line->y1 - top});
    }
    CHECK(lines == std::vector<std::array<double, 4>>{{0, 20, 50, 20}});
}

}  // namespace
}  // namespace semigrid::test
