// The first lines of a table, from which every rank works out the same layout.
#pragma once

#include <string>
#include <vector>

#include <semigrid/io/text/detail/lines.hpp>

namespace semigrid::detail {

/// How many lines of words may stand above a header or a table.
inline constexpr int most_titles = 8;

struct TableRow {
    Index line;
    std::string text;  // shortened, if it is very long
    std::vector<std::string> cells{};
    bool has_only_numbers = false;  // as a FieldSplitter sees it
    bool has_attributes = false;

    Index width() const { return std::ssize(cells); }

    /// Empty where there is none.
    std::string_view cell(Index column) const { return column < width() ? cells[column] : std::string_view(); }
};

struct TableHead {
    std::vector<TableRow> rows;      // the first lines that are no comments
    std::vector<TableRow> comments;  // among and above those; the cells are of what follows the mark
    char separator = ' ';

    static constexpr Index most_rows = 100;
};

/// Collective.
TableHead read_table_head(const TextFile& file);

/// Where a line begins. Collective.
LineMark start_of_line(const TextFile& file, Index line);

/// Whether a cell is a number, however large.
bool is_number(std::string_view cell);

/// Whether it was meant as one, as "0,5" and "3kg" were. A date or a time was not.
bool is_meant_as_number(std::string_view cell);

}  // namespace semigrid::detail
