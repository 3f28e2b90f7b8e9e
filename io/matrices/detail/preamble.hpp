// What the first lines of a matrix file tell of its format.
#pragma once

#include <array>
#include <optional>

#include <semigrid/io/text/detail/lines.hpp>

namespace semigrid::detail {

/// A file of nothing but lines of numbers, from `first` on: a METIS graph or an edge list.
struct NumberTable {
    LineMark first;
    bool lists_edges = false;  // its heading says so
    bool undirected = false;   // as a comment atop a KONECT file says
    bool bipartite = false;
    std::array<Index, 3> stated{};  // edges, rows and columns, in a comment of SNAP's or KONECT's; 0 if not
    Index reordered_at = 0;         // the line of a heading that has other columns than from, to, weight
    Index doubtful_at = 0;          // the line of a heading that may be a damaged row
    Index doubtful_width = 0;
};

/// With neither, the Matrix Market reader takes the file, and says what is wrong if it is none.
struct Preamble {
    std::optional<Index> boeing_type_line;
    std::optional<NumberTable> table;
};

/// Collective.
Preamble read_preamble(const TextFile& file);

}  // namespace semigrid::detail
