// Scores of a pencil: blocks that lie side by side along x. Sweeping whole rows, with a running result for each x,
// reads memory in order and vectorizes for any block width. The sums depend on neither the pencil nor the processor.
#pragma once

#include <span>

#include <semigrid/algorithms/insitu/metrics.hpp>

namespace semigrid::insitu::detail {

template <class T>
struct Pencils {
    /// Each of `blocks` has the pencil's own extent in y and z.
    static void ranges(const FieldView<T>& pencil, std::span<const Box> blocks, Range* ranges);
    static void variances(const FieldView<T>& pencil, std::span<const Box> blocks, double* scores);
    static void interpolation_errors(const FieldView<T>& pencil, std::span<const Box> blocks, double* scores);

    /// Here the pencil also has the layer around the blocks, as far as the field goes.
    static void nested_ranges(const FieldView<T>& pencil, std::span<const Box> blocks, NestedRanges* ranges);

    /// NaN if no value is valid.
    static double mean(const FieldView<T>& block);
};

}  // namespace semigrid::insitu::detail
