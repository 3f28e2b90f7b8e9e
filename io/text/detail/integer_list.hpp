// A file that lists whole numbers, usually one a line.
#pragma once

#include <semigrid/io/text/detail/lines.hpp>

namespace semigrid::detail {

/// This rank's part of the list.
struct IntegerList {
    Buffer<Index> values;
    Buffer<Index> lines;  // where each stands
    Index before = 0;     // how many the lower ranks have
    Index total = 0;
    Index last_line = 0;

    /// Each value's position in the whole list.
    Buffer<Index> places() const;
};

/// Blank lines, comments and a title above the first number are passed over. `what` names a value. Collective.
IntegerList read_integer_list(const TextFile& file, std::string_view what);

/// Throws at the first value too many, or at the file's end. `what` names the values. Collective.
void require_length(const TextFile& file, const IntegerList& list, Index length, std::string_view what);

}  // namespace semigrid::detail
