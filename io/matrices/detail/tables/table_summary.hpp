// What one pass over a file of numbers finds: enough to tell the formats that have no banner apart, and to size them.
#pragma once

#include <array>

#include <semigrid/io/matrices/detail/graphs/distinct_count.hpp>
#include <semigrid/io/text/detail/lines.hpp>

namespace semigrid::detail {

inline constexpr Index largest_vertex = (Index{1} << 62) - 1;

/// It may be a header.
struct FirstLine {
    std::array<Index, 4> numbers{};  // -1 for one that is no integer
    Index width = 0;                 // how many numbers it has
    LineMark end;
};

/// Of some lines below the first. A monoid.
struct LineCounts {
    Index filled = 0;
    Index blank = 0;  // with neither numbers nor a comment
    Index as_wide_as_first = 0;
    Index narrowest = Min::identity<Index>();
    Index widest = 0;
    Index numbers = 0;
    // Of the first two numbers of a line, which in an edge list are its vertices.
    Index least = Min::identity<Index>();
    std::array<Index, 2> greatest{-1, -1};
    bool has_fractions = false;
    DistinctCount vertices;

    void note_vertex(int column, Index vertex);
    static LineCounts add(LineCounts a, const LineCounts& b);
};

struct TableSummary {
    FirstLine first;
    LineCounts rest;
    std::vector<LineCounts> lanes;  // this rank's, of a LineScan from the end of the first line
};

/// Of the lines from `start` on. Throws at a field that is no number. Collective.
TableSummary summarize_table(const TextFile& file, LineMark start);

/// The counts of each lane of a scan from the end of the first line. Collective.
std::vector<LineCounts> count_lines(LineScan& scan, const FirstLine& first);

}  // namespace semigrid::detail
