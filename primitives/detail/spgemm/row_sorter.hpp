#pragma once

#include <cstdint>

#include <semigrid/primitives/model/buffer.hpp>
#include <semigrid/primitives/model/types.hpp>

namespace semigrid::detail {

/// Sorts the distinct rows of one column after another, each by the method that suits its length and its spread.
class RowSorter {
public:
    /// The array has `overrun` places of room behind it (sort_column.hpp).
    void sort(Slot* rows, std::size_t length);

private:
    Buffer<std::uint64_t> numbers_;
};

}  // namespace semigrid::detail
