// Where a table's rows start, and what its heading is. It is worked out from the table's head alone, with no
// communication, so every rank comes to the same.
#pragma once

#include <optional>
#include <span>

#include <semigrid/io/tables/detail/headings.hpp>
#include <semigrid/io/tables/detail/table_head.hpp>
#include <semigrid/io/text/detail/cells.hpp>

namespace semigrid::detail {

struct Table {
    std::vector<TableRow> rows;  // the first of them; at least one
    Index body_line = 1;         // the first line below the titles and the heading
    char separator = ' ';
    Index width = 0;
    bool has_only_numbers = false;  // then any separator does

    std::vector<std::string> names{};  // of the columns, if there is a heading
    std::optional<NamedEnds> ends{};
    TableRow heading{0, ""};
    bool heading_is_comment = false;
    std::vector<TableRow> remarks{};  // the other titles and comments above the rows, in their order

    Index first_line() const { return rows.front().line; }
    std::string_view name_of(Index column) const {
        return column < std::ssize(names) ? names[column] : std::string_view();
    }

    template <class Test>
    Index count_cells(Index column, Test test) const {
        return std::ranges::count_if(rows, [&](const TableRow& row) { return test(row.cell(column)); });
    }
};

/// Nothing if the lines make no table. A row that has the names among `asked_columns` is the heading.
std::optional<Table> find_table(const TableHead& head, const std::vector<std::string>& asked_columns = {});

/// "nan" and "inf" are names too.
bool is_word(std::string_view cell);

/// -1 unless the cell is a whole number from 0 on.
Index whole_number_in(std::string_view cell);

/// The cells of one line of a table at a time. It refers to the table. Each thread needs its own.
class RowSplitter {
public:
    /// A row may have any number of cells from the column `free_text` on.
    RowSplitter(const Table& table, std::optional<Index> free_text)
        : table_(&table), cells_(table.separator), free_text_(free_text) {}

    /// None for a blank line, a comment, or the heading again. Throws BadLine unless the row has the table's width.
    std::span<const std::string_view> split(std::string_view line);

    bool is_heading(std::string_view line) const { return line == table_->heading.text; }
    std::string_view attributes() const { return cells_.attributes(); }

    [[noreturn]] void refuse_width(std::string_view line, Index width) const;

private:
    const Table* table_;
    FieldSplitter fields_;
    CellSplitter cells_;
    std::optional<Index> free_text_;
};

}  // namespace semigrid::detail
