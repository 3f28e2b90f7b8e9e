// One rank's rows of a square matrix, on their way to becoming a graph. A symmetric matrix's rows are its columns, so
// they are held as a Pattern: its columns are the rows, and its rows the global indices in them.
#pragma once

#include <memory>

#include <semigrid/primitives/detail/construct/block_builder.hpp>
#include <semigrid/primitives/detail/storage/storage.hpp>
#include <semigrid/primitives/streams/csr_source.hpp>

namespace semigrid::detail {

struct LocalRows {
    Slot first = 0;  // the global index of the first
    Pattern pattern;
    std::shared_ptr<const void> arrays{};  // null if they are the caller's
};

/// The rows with 4-byte indices that count from 0. An index that is out of range stays so. The sizes must fit a Slot.
LocalRows as_local_rows(const CsrRows<std::int32_t>& csr, Slot first);
LocalRows as_local_rows(const CsrRows<std::int64_t>& csr, Slot first);

/// A copy in which the indices of each row ascend, and none is repeated.
LocalRows sorted_without_repeats(const LocalRows& rows);

/// Writes sorted rows without their diagonal entries. The target may be the rows' own arrays.
void drop_loops(const LocalRows& rows, CscArrays<Present>& target);

/// The pattern of A + Aᵀ without its diagonal, from all the sorted rows of A.
CscArrays<Present> with_mirror_images(const Pattern& rows);

/// Room for a block of up to `entries` entries.
CscArrays<Present> room_for_block(Slot rows, Slot columns, std::size_t entries);

}  // namespace semigrid::detail
