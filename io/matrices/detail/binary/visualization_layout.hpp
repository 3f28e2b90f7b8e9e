// What the reader and the writer of visualization files share.
#pragma once

#include <semigrid/primitives/model/types.hpp>

namespace semigrid::detail {

inline constexpr Index visualization_layout_version = 1;

/// The dataset with the first row and column of each chunk that was written, ascending. A file need not have it.
inline constexpr const char* chunk_list_name = "chunks";

}  // namespace semigrid::detail
