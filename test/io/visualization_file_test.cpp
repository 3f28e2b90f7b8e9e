#include <semigrid/algorithms/visualization/acquisition.hpp>
#include <semigrid/io/matrices/visualization_file.hpp>
#include <semigrid/test/support/scratch.hpp>
#include <semigrid/test/support/visualization.hpp>

namespace semigrid::test {
namespace {

TEST_CASE("a visualization file reads back whole, from the owners and from one writer") {
    const Scratch scratch;
    // No block; one; edge tiles; several strips in a row of tiles; and many tiles, most of them empty.
    for (const Resolution size : {Resolution{0, 0}, {1, 1}, {300, 130}, {129, 70000}, {32768, 32768}}) {
        CAPTURE(size.rows, size.columns);
        Acquisition acquisition(world(), 3 * size.rows, size.columns, size, VisualFunction("real"));
        Random random(world().rank());
        for (int k = 0; size.rows > 0 && k < 300 / world().size(); ++k)
            acquisition.add(random.below(3 * size.rows), random.below(size.columns), k + 1);
        // The owners write only if no tile is empty.
        const bool fills = world().rank() == 0 && size.rows < 1000;
        for (Index row = 0; fills && row < size.rows; row += Tiling::side) {
            for (Index column = 0; column < size.columns; column += Tiling::side) acquisition.add(3 * row, column, 1);
        }
        const VisualizationMatrix b = acquisition.finish();
        write_visualization_file(b, scratch.path("B.h5"));
        const auto file = open_visualization_file(world(), scratch.path("B.h5"));
        CHECK(whole(*file) == whole(b));
        CHECK(file->header().rows.size() == 3 * size.rows);
        CHECK(file->header().function == "real");
        CHECK(scratch.count_files() == 1);
    }
}

}  // namespace
}  // namespace semigrid::test
