#include <semigrid/algorithms/visualization/resolution.hpp>

#include <algorithm>

namespace semigrid {
namespace {

/// The most rows at which `fits` holds. If not even one does, its columns are cut to `most_columns`.
template <class Fits>
Resolution largest(Index m, Index n, Index most_columns, Fits fits) {
    Index low = 1;
    for (Index high = m; low < high;) {
        const Index middle = high - (high - low) / 2;
        if (fits(Resolution::with_rows(m, n, middle))) {
            low = middle;
        } else {
            high = middle - 1;
        }
    }
    const Resolution found = Resolution::with_rows(m, n, low);
    return {found.rows, std::min(found.columns, most_columns)};
}

}  // namespace

Resolution Resolution::with_rows(Index m, Index n, Index rows) {
    if (rows < 1) throw Error("B needs at least one row");
    if (m <= 0 || n <= 0) return {std::min(rows, m), std::min(rows, n)};
    rows = std::min(rows, m);
    const auto rounded = static_cast<Index>((2 * Wide(rows) * n + m) / (2 * Wide(m)));
    return {rows, std::max<Index>(rounded, 1)};
}

Resolution Resolution::standard(Index m, Index n) {
    constexpr Index side = 1024;
    return largest(m, n, side, [&](Resolution b) { return b.rows <= side && b.columns <= side; });
}

Resolution Resolution::with_file_size(Index m, Index n, Index bytes) {
    const Index values = bytes / static_cast<Index>(sizeof(float));
    if (values < 1) throw Error("B needs at least 4 bytes");
    return largest(m, n, values, [&](Resolution b) { return b.columns <= values / std::max<Index>(b.rows, 1); });
}

}  // namespace semigrid
