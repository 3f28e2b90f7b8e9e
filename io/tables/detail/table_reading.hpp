// What a table means. It is read if it has one reading. Otherwise these throw an Error that names the line, and the
// option that settles it. They do not communicate.
#pragma once

#include <semigrid/io/tables/detail/table.hpp>

namespace semigrid::detail {

/// A kind of list with a source, a target and a value on each line.
struct ListFormat {
    std::string_view name;   // for --input-format
    std::string_view value;  // in messages
    ColumnRole (*role_of)(std::string_view name);
    ColumnRole fourth_column;  // where there is no heading
    bool is_directed;          // then a heading must say which end is which, and the value is needed
};

inline constexpr ListFormat edge_list{"edges", "the weight", role_among_edges, ColumnRole::unknown, false};
inline constexpr ListFormat flow_list{"pairs", "the bytes", role_among_flows, ColumnRole::hops, true};

struct Columns {
    std::array<Index, 2> ends{0, 1};
    std::optional<Index> value{};
    std::optional<Index> hops{};
    std::optional<Index> row_number{};  // a word there marks a line that is no row, such as a total
    std::optional<Index> free_text{};   // from this column on, blanks make no cells
};

/// `asked` has the headings or the numbers, from 1, of the two ends and perhaps the value and the hops; or nothing.
Columns choose_columns(const TextFile& file, const Table& table, const ListFormat& format,
                       const std::vector<std::string>& asked);

/// Whether it is a table of values, with a line for each row of a matrix, and not such a list. A wide one is, as far
/// as its head can tell, if it then turns out square.
bool is_table_of_values(const TextFile& file, const Table& table, const ListFormat& format);

/// Whether the first two cells of some row are numbers that no vertex has.
bool cannot_be_vertices(const Table& table);

/// The row whose cells are the labels of the rows below it, after perhaps one more for the corner.
std::optional<std::size_t> row_of_labels(const TableHead& head);

/// As pandas writes the columns of a table that has no names for them.
bool numbers_the_columns(const TableRow& row);

/// A row of values with a damaged first cell seldom has.
bool has_distinct_cells(const TableRow& row);

}  // namespace semigrid::detail
