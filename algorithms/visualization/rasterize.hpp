// From a stream of entries to the cells of a picture: the same REDUCE as for B, by cell and category.
#pragma once

#include <optional>

#include <semigrid/algorithms/visualization/colouring.hpp>
#include <semigrid/algorithms/visualization/visual_function.hpp>
#include <semigrid/primitives/containers/summaries.hpp>

namespace semigrid {

/// The indices from `begin` up to `end`, 0-based. An end beyond the matrix means its end.
struct Window {
    Index begin = 0;
    Index end = std::numeric_limits<Index>::max();
};

inline constexpr int most_raster_pixels = 32768;

struct RasterOptions {
    /// These two and `every` refer to the permuted matrix.
    Window rows{};
    Window columns{};
    Index every = 1;  ///< draw only every k-th row, from the first

    /// Old indices by new, as for PermutedSource. Null leaves the order alone.
    const DenseVector<Index>* row_permutation = nullptr;
    const DenseVector<Index>* column_permutation = nullptr;

    /// By default each stored entry counts 1, even a zero or a NaN.
    std::optional<VisualFunction> function{};
    std::vector<ValueRange> ranges{};  ///< an entry must pass all
    Colouring colouring{};

    int pixels = 800;  ///< the most along the longer side
    /// No cell is smaller than this, and in a larger cell the mark has this size. With 0, cells are filled, and
    /// have at least 2 pixels, or 1 in a picture of over 16,384.
    int mark_pixels = 0;
};

/// Throws if the window is empty, or a value that the picture needs is NaN or infinite. Several threads call the
/// options' function and colouring at once. Collective.
Raster rasterize(EntrySource& source, const RasterOptions& options = {});

/// Draws a visualization matrix, streamed as `b`. Windows are in A's indices, widened to whole blocks, and ranges and
/// colours go by B's values. Throws if asked for what only A can give: an order, a function, single rows. Collective.
Raster rasterize(EntrySource& b, const VisualizationHeader& header, const RasterOptions& options = {});

}  // namespace semigrid
