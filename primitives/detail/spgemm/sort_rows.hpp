#pragma once

#include <cstdint>

#include <semigrid/primitives/model/buffer.hpp>
#include <semigrid/primitives/model/types.hpp>

namespace semigrid::detail {

/// Sorts a column's distinct rows, by the method that suits their number and their spread. The array has `overrun`
/// places of room behind it (sort_column.hpp).
void sort_rows(Slot* rows, std::size_t length);

}  // namespace semigrid::detail
