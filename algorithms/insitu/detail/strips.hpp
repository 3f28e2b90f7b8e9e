// Scores of a strip: blocks that lie side by side along x. Sweeping whole rows, with a running result for each x,
// reads memory in order and vectorizes for any block width. The sums then depend on neither the strip nor the
// processor.
#pragma once

#include <span>

#include <semigrid/primitives/model/field.hpp>

namespace semigrid::insitu::detail {

template <class T>
struct Strips {
    /// Each of `blocks` has the strip's own extent in y and z.
    static void ranges(const FieldView<T>& strip, std::span<const Box> blocks, Range* ranges);
    static void variances(const FieldView<T>& strip, std::span<const Box> blocks, double* scores);
    static void interpolation_errors(const FieldView<T>& strip, std::span<const Box> blocks, double* scores);

    /// NaN if no value is valid.
    static double mean(const FieldView<T>& block);
};

}  // namespace semigrid::insitu::detail
