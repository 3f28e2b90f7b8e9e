#include <semigrid/algorithms/visualization/rasterize.hpp>

#include <fmt/format.h>

#include <atomic>

#include <semigrid/algorithms/visualization/detail/cell_axis.hpp>
#include <semigrid/algorithms/visualization/detail/styled_source.hpp>
#include <semigrid/primitives/permuted_source.hpp>
#include <semigrid/primitives/reduce_by_key.hpp>
#include <semigrid/primitives/repeated_entries.hpp>

namespace semigrid {
namespace {

using detail::CellAxis;

/// Sums come by cell, and within a cell by category.
std::vector<Raster::Cell> cells_from(const Buffer<Indexed<double>>& sums, Index categories, const Raster& raster,
                                     Index every) {
    const auto kept_rows_before = [&](Index row) { return row / every + (row % every > 0 ? 1 : 0); };
    std::vector<Raster::Cell> cells;
    for (std::size_t k = 0; k < sums.size();) {
        const Index cell = sums[k].index / categories;
        Indexed<double> largest = sums[k];
        double total = 0;
        for (; k < sums.size() && sums[k].index / categories == cell; ++k) {
            total += sums[k].value;
            if (sums[k].value > largest.value) largest = sums[k];
        }
        const auto row = static_cast<int>(cell / raster.columns.cells());
        const auto column = static_cast<int>(cell % raster.columns.cells());
        const double area = static_cast<double>(kept_rows_before(raster.rows.edges[row + 1]) -
                                                kept_rows_before(raster.rows.edges[row])) *
                            static_cast<double>(raster.columns.edges[column + 1] - raster.columns.edges[column]);
        const double mean =
            std::clamp(total / area, std::numeric_limits<double>::min(), std::numeric_limits<double>::max());
        cells.push_back({row, column, static_cast<int>(largest.index % categories), mean});
    }
    return cells;
}

/// The source's rows and columns are the blocks of `units`: single indices for a matrix.
Raster reduce_to_cells(EntrySource& source, const VisualizationHeader& units, const RasterOptions& options) {
    if (options.every < 1 || options.pixels < 16 || options.pixels > most_raster_pixels || options.mark_pixels < 0 ||
        options.mark_pixels > options.pixels) {
        throw Error(
            "a picture has 16 to 32768 pixels a side, marks no larger than that, and every k-th row for a k from 1");
    }
    CellAxis rows(units.rows, options.rows, "rows", source.name());
    CellAxis columns(units.columns, options.columns, "columns", source.name());
    fit_cells(rows, columns, options.pixels, options.mark_pixels);
    Raster raster{rows.drawn(), columns.drawn(), {}, options.colouring.names, units.function, options.mark_pixels};
    const Index categories = std::max<Index>(1, std::ssize(raster.categories));

    const Communicator& comm = source.communicator();
    ReduceByKey<Plus, double> sums(comm, categories * raster.rows.cells() * raster.columns.cells());
    std::atomic<Index> drawn = 0;
    const auto add = [&](std::span<const Entry> entries, int) {
        Index shown = 0;
        sums.add(entries, [&](const Entry& a) -> std::optional<Indexed<double>> {
            if (!rows.shows(a.row) || !columns.shows(a.column) || (options.every > 1 && a.row % options.every != 0))
                return std::nullopt;
            ++shown;
            const Index cell = rows.cell_of(a.row) * raster.columns.cells() + columns.cell_of(a.column);
            return Indexed<double>{a.real * rows.length(a.row) * columns.length(a.column),
                                   cell * categories + a.integer};
        });
        drawn += shown;
    };
    detail::StyledSource styled(source, options);
    if (options.row_permutation != nullptr || options.column_permutation != nullptr) {
        PermutedSource(styled, options.row_permutation, options.column_permutation).stream({add});
    } else {
        styled.stream({add});
    }
    raster.cells = cells_from(sums.finish_on_rank_0(), categories, raster, options.every);
    raster.entries = comm.all_reduce<Plus>(drawn.load());
    raster.entries_read = comm.all_reduce<Plus>(styled.entries_read.load());
    return raster;
}

}  // namespace

Raster rasterize(EntrySource& source, const RasterOptions& options) {
    const Shape shape = source.shape();
    const VisualizationHeader units{{shape.rows, shape.rows},
                                    {shape.columns, shape.columns},
                                    options.function ? options.function->name() : "density"};
    Raster raster;
    with_repeats_summed(source, [&](EntrySource& summed) { raster = reduce_to_cells(summed, units, options); });
    return raster;
}

Raster rasterize(EntrySource& b, const VisualizationHeader& header, const RasterOptions& options) {
    if (options.row_permutation != nullptr || options.column_permutation != nullptr || options.every != 1 ||
        options.function || options.colouring.category_of_row) {
        throw Error(b.name() +
                    ": a visualization file holds blocks, not entries; a permutation, a function, groups and every "
                    "k-th row need the matrix");
    }
    RasterOptions of_means = options;
    of_means.function = VisualFunction("abs");
    return reduce_to_cells(b, header, of_means);
}

}  // namespace semigrid
