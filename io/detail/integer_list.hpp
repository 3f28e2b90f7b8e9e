// A file that lists whole numbers, usually one a line.
#pragma once

#include <semigrid/io/detail/lines.hpp>

namespace semigrid::detail {

/// This rank's part of the list.
struct IntegerList {
    Buffer<Index> values;
    Buffer<Index> lines;  // where each stands
    Index before = 0;     // how many the lower ranks have
    Index total = 0;
    Index last_line = 0;
};

/// Blank lines, comments and a title above the first number are passed over. `what` names a value. Collective.
IntegerList read_integer_list(const TextFile& file, std::string_view what);

}  // namespace semigrid::detail
