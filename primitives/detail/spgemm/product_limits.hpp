// What the operations on matrices check before they begin.
#pragma once

#include <semigrid/primitives/containers/layout.hpp>
#include <semigrid/primitives/detail/storage/storage.hpp>

namespace semigrid::detail {

/// The layout itself if it lies on `grid`, or else one of its size and distribution that does.
Layout layout_on(const Grid& grid, const Layout& layout);

void require_same_ranks(const Layout& a, const Layout& b);
void require_same_shape(const Layout& a_rows, const Layout& a_columns, const Layout& b_rows, const Layout& b_columns);
void require_inner_sizes_match(const Layout& a_rows, const Layout& a_columns, const Layout& b_rows,
                               const Layout& b_columns);

/// How the columns of a product of two blocks are shared among the threads, and what that product may cost.
struct ProductPlan {
    std::vector<Slot> runs;  // where each thread's columns begin, and where the last one's end
    Index most_products;
};

/// Each entry (k, j) of `visits` has column j go through column k of a.
ProductPlan plan_product(const Pattern& a, const Pattern& visits);

/// The fewest entries that a b can have: each of its columns has those of the longest column of a that it uses.
Index least_product_entries(const Pattern& a, const Pattern& b);

/// How many entries a block of a result may have, for its positions and for this rank's memory. `most_products` spares
/// a small one the question. Collective.
Index room_for_entries(const Communicator& team, Index most_products, std::size_t value_bytes);

}  // namespace semigrid::detail
