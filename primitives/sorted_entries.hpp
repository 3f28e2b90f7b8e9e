// A stream's entries in one canonical order, spread over all ranks. Memory follows the entries, whatever the shape.
#pragma once

#include <complex>
#include <variant>

#include <semigrid/primitives/containers/matrix.hpp>
#include <semigrid/primitives/streams/entry_stream.hpp>

namespace semigrid {

/// By the source's field; a pattern's values are integers that count its duplicates.
using SortedEntries =
    std::variant<Buffer<Triple<std::int64_t>>, Buffer<Triple<double>>, Buffer<Triple<std::complex<double>>>>;

/// This rank's stretch of the entries, sorted by column and then row, with duplicates summed. Unless the source is
/// general, they are moved to the lower triangle. Throws if a sum of integers overflows. Collective.
SortedEntries sorted_entries(EntrySource& source);

}  // namespace semigrid
