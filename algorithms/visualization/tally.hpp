// What each cell of a window of an EntryIndex holds: the REDUCE of `rasterize`, quick enough to follow a zoom.
#pragma once

#include <optional>

#include <semigrid/algorithms/visualization/arrangement.hpp>
#include <semigrid/algorithms/visualization/colouring.hpp>
#include <semigrid/algorithms/visualization/visual_function.hpp>
#include <semigrid/primitives/containers/summaries.hpp>

namespace semigrid {

/// The indices from `begin` up to `end`, cut at every multiple of `step`. So cells stay put as a window moves.
struct Cut {
    static constexpr Index most_cells = Index{1} << 15;

    Index begin = 0;
    Index end = 0;
    Index step = 1;

    Index cells() const { return begin < end ? cell_of(end - 1) + 1 : 0; }
    Index cell_of(Index index) const { return index / step - begin / step; }
    /// The first index of a cell; first(cells()) is `end`.
    Index first(Index cell) const { return std::clamp((begin / step + cell) * step, begin, end); }
};

/// Of A as it is stored. A triangle includes the diagonal.
enum class Part : std::uint8_t { whole, lower, upper };

struct TallyOptions {
    static constexpr int most_categories = 8;

    /// These two and `every` refer to the arranged matrix.
    Cut rows{};
    Cut columns{};
    Index every = 1;

    Part part = Part::whole;
    /// With ranges, a function or bounds, entries that are NaN or infinite are left out.
    std::vector<ValueRange> ranges{};
    /// An entry's weight, by default 1. Entries that weigh nothing are left out.
    std::optional<VisualFunction> function{};
    /// If the index holds a visualization matrix: weights are multiplied by the sizes of their blocks.
    const VisualizationHeader* blocks = nullptr;

    /// Categories come from at most one of these, and are numbered as by_triangle and by_value do.
    bool by_triangle = false;
    std::vector<double> bounds{};
    const Buffer<std::uint8_t>* category_of_row = nullptr;  ///< by the rows of this rank's piece
};

struct TalliedCell {
    Index cell;  ///< row · columns.cells() + column
    Index entries;
    double weight;
    int category;  ///< the first of those with the most weight
};

/// The cells that are not empty, ascending, on rank 0. Throws if a cut is not within the matrix or has too many cells.
/// Several threads call the options' function at once. Collective.
Buffer<TalliedCell> tally(const EntryIndex& index, const Arrangement& arrangement, const TallyOptions& options);

/// All entries of a window, on rank 0, by ascending cell as `index`. The cuts' steps must be 1. An entry has its row
/// and column in A. Collective.
Buffer<Indexed<Entry>> entries_within(const EntryIndex& index, const Arrangement& arrangement, const Cut& rows,
                                      const Cut& columns);

}  // namespace semigrid
