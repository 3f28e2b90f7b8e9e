// What the operations on matrices check and arrange before they call CombBLAS, which would abort or go silently wrong.
#pragma once

#include <semigrid/primitives/containers/layout.hpp>
#include <semigrid/primitives/detail/spmspv/block.hpp>

namespace semigrid::detail {

/// The grid itself if it is square, or else the largest square of its team. Collective.
Grid square_grid_for(const Grid& grid);

/// The layout itself if it lies on `grid`, or else one of its size and distribution that does.
Layout layout_on(const Grid& grid, const Layout& layout);

void require_same_ranks(const Layout& a, const Layout& b);
void require_same_shape(const Layout& a_rows, const Layout& a_columns, const Layout& b_rows, const Layout& b_columns);
void require_inner_sizes_match(const Layout& a_rows, const Layout& a_columns, const Layout& b_rows,
                               const Layout& b_columns);

/// Throws if CombBLAS cannot index a's blocks, or if the product is sure to be too large for a block or for memory.
/// Collective over the members of a square grid, inside Grid::run.
void require_product_fits(const Layout& inner, const Pattern& a, const Pattern& b, std::size_t value_bytes);

}  // namespace semigrid::detail
