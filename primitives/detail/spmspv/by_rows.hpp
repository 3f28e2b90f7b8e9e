// A block is stored by columns, and a product with a wide frontier is quickest by rows.
#pragma once

#include <semigrid/primitives/detail/storage/workspace.hpp>

namespace semigrid::detail {

/// A copy of the block by rows.
ByRows transposed_copy(const Pattern& pattern, const std::byte* values, std::size_t value_bytes);

/// The block by rows, or null if that does not pay. Call it once for each product that could use it.
///
/// A block that equals its transpose is its own answer; the first call finds that out, unless it is `known_symmetric`.
/// Of another, a copy is kept after some products, if there are threads to use it and memory is plentiful.
const ByRows* by_rows(const Pattern& pattern, const void* values, std::size_t value_bytes, bool known_symmetric,
                      Workspace& workspace);

}  // namespace semigrid::detail
