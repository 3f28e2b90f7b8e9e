#include <semigrid/io/tables/detail/table_reading.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include <semigrid/io/tables/detail/remarks.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {
namespace {

class ColumnChooser {
public:
    ColumnChooser(const TextFile& file, const Table& table, const ListFormat& format)
        : file_(file), table_(table), format_(format) {}

    Columns as_asked(const std::vector<std::string>& asked) {
        const Index least = format_.is_directed ? 3 : 2;
        if (std::ssize(asked) < least || std::ssize(asked) > least + 1)
            refuse(fmt::format("--columns takes {} or {} columns, as in source,target,{}", least, least + 1,
                               format_.value.substr(4)));
        std::vector<Index> columns;
        for (const std::string& name : asked) {
            const Index column = is_number(name) ? whole_number_in(name) - 1
                                                 : std::ranges::find(table_.names, name) - table_.names.begin();
            if (column < 0 || column >= (is_number(name) ? table_.width : std::ssize(table_.names)) ||
                std::ranges::count(columns, column) > 0)
                refuse(fmt::format("--columns has {} twice, or the table has no such column; it has {}",
                                   in_quotes(name), all_names()));
            columns.push_back(column);
        }
        chosen_.ends = {columns[0], columns[1]};
        if (columns.size() > 2) chosen_.value = columns[2];
        if (columns.size() > 3) chosen_.hops = columns[3];
        find_free_text();
        return chosen_;
    }

    Columns by_the_table() {
        if (table_.width < 2)
            refuse(
                "this is no matrix file that semigrid knows: it seems to be a list or a vector, and an edge has two "
                "vertices");
        choose_ends();
        choose_value();
        find_free_text();
        if (chosen_.value) heed_remarks(*chosen_.value);
        if (table_.separator == ';' && chosen_.value && may_have_thousands_points(*chosen_.value))
            refuse(fmt::format(
                "a point in {} may mark thousands; write them without, or confirm the decimal points with --columns",
                format_.value));
        return chosen_;
    }

private:
    [[noreturn]] void refuse(const std::string& cause) const {
        throw Error(at_line(file_, table_.names.empty() ? table_.first_line() : table_.heading.line, cause));
    }

    std::string called(Index column) const {
        return table_.name_of(column).empty() ? std::to_string(column + 1) : in_quotes(table_.name_of(column));
    }

    std::string all_names() const {
        std::vector<std::string> names;
        for (Index column = 0; column < std::min<Index>(table_.width, 12); ++column) names.push_back(called(column));
        return fmt::format("{}{}", fmt::join(names, ", "), table_.width > 12 ? " and more" : "");
    }

    [[noreturn]] void ask_for_columns(const std::string& doubt) const {
        refuse(fmt::format("{}; give --columns with the source, the target and {}{}, from among {}", doubt,
                           format_.value, format_.is_directed ? "" : " if there is one", all_names()));
    }

    ColumnRole role_of(Index column) const {
        if (!table_.names.empty()) return format_.role_of(table_.names[column]);
        return column == 2 ? ColumnRole::may_be_value : column == 3 ? format_.fourth_column : ColumnRole::unknown;
    }

    /// Without a pair of names, they are the first two after any row number.
    void choose_ends() {
        if (table_.ends) chosen_.ends = table_.ends->columns;
        if (table_.ends || table_.names.empty()) return;
        const bool is_numbered = table_.width > 2 && role_of(0) == ColumnRole::row_number;
        if (is_numbered) chosen_.ends = {1, 2};
        // "id" may be an edge's or a vertex's.
        const bool is_doubtful =
            is_numbered && !table_.names[0].empty() && !plain_name(table_.names[0]).starts_with("edge");
        const auto is_no_end = [&](Index end) {
            return role_of(end) == ColumnRole::value || (format_.is_directed && !is_placeholder(table_.names[end]));
        };
        const bool lists_nodes =
            role_of(0) == ColumnRole::row_number && is_among(plain_name(table_.name_of(1)), "name label");
        if (is_doubtful || lists_nodes || std::ranges::any_of(chosen_.ends, is_no_end))
            ask_for_columns("the heading does not say which column is the source, and which the target");
    }

    bool is_spare(Index column) const { return std::ranges::count(chosen_.ends, column) == 0; }

    /// Under a name that promises a value, "€50" is meant as one too.
    bool has_numbers(Index column) const {
        const auto has_digit = [](std::string_view cell) {
            return cell.find_first_of("0123456789") != std::string_view::npos;
        };
        if (role_of(column) == ColumnRole::value)
            return table_.count_cells(column, [](auto cell) { return !cell.empty(); }) > 0;
        if (role_of(column) == ColumnRole::may_be_value && !is_placeholder(table_.name_of(column)))
            return table_.count_cells(column, has_digit) > 0;
        const Index numbers = table_.count_cells(column, is_meant_as_number);
        return numbers > 0 &&
               (role_of(column) == ColumnRole::may_be_value || numbers >= table_.count_cells(column, is_word));
    }

    void choose_value() {
        std::vector<Index> certain;
        std::vector<Index> possible;
        for (Index column = 0; column < table_.width; ++column) {
            if (!is_spare(column)) continue;
            if (!has_numbers(column) && table_.separator == ' ' && table_.names.empty())
                break;  // the words of a remark follow
            if (!has_numbers(column)) continue;
            const ColumnRole role = role_of(column);
            if (role == ColumnRole::hops) chosen_.hops = column;
            if (role == ColumnRole::row_number && column == 0) chosen_.row_number = column;
            if (role == ColumnRole::value) certain.push_back(column);
            if (role == ColumnRole::may_be_value || role == ColumnRole::unknown) possible.push_back(column);
        }
        const std::vector<Index>& rivals = certain.empty() ? possible : certain;
        if (rivals.size() > 1)
            ask_for_columns(fmt::format("the columns {} and {} may both hold {}, or a part of it", called(rivals[0]),
                                        called(rivals[1]), format_.value));
        if (rivals.size() == 1 && role_of(rivals[0]) == ColumnRole::unknown)
            ask_for_columns(fmt::format("the column {} may hold {}, or something else, or have another unit",
                                        called(rivals[0]), format_.value));
        if (rivals.size() == 1) chosen_.value = rivals[0];
        if (format_.is_directed && !chosen_.value)
            refuse("a line is 'source destination bytes [hops]', and here no column has the bytes");
    }

    /// A comment may be a heading of unknown words, as "# rank peer count" is. A unit may stand there, or in a column.
    void heed_remarks(Index value) const {
        if (table_.names.empty() && !table_.remarks.empty() && table_.remarks.back().width() == table_.width) {
            const std::string_view name = table_.remarks.back().cell(value);
            if (const ColumnRole role = format_.role_of(name);
                is_known_heading(name) && (role == ColumnRole::unknown || role == ColumnRole::unrelated))
                ask_for_columns(fmt::format("by the line above, the column {} has the {}", value + 1, in_quotes(name)));
        }
        if (!format_.is_directed || plain_name(table_.name_of(value)).find("bytes") != std::string::npos) return;
        const auto refuse_unit = [&](const TableRow& row) {
            throw Error(at_line(file_, row.line,
                                "this names a unit other than the byte; convert the sizes, or give --columns to take "
                                "them as bytes"));
        };
        for (const TableRow& remark : table_.remarks) {
            if (names_a_unit(remark.text)) refuse_unit(remark);
        }
        for (const TableRow& row : table_.rows) {
            if (std::ranges::any_of(row.cells, names_a_unit)) refuse_unit(row);
        }
    }

    /// Between blanks, a last column of text may have any number of words, unless the vertices' names may too.
    void find_free_text() {
        const Index last_used =
            std::max({chosen_.ends[0], chosen_.ends[1], chosen_.value.value_or(0), chosen_.hops.value_or(0)});
        const Index next = table_.names.empty() ? last_used + 1 : table_.width - 1;
        const bool is_free = table_.separator == ' ' && !table_.has_only_numbers && next > last_used &&
                             next < table_.width && !has_numbers(next) &&
                             table_.count_cells(chosen_.ends[0], is_word) == 0;
        if (is_free) chosen_.free_text = next;
    }

    bool may_have_thousands_points(Index column) const {
        const auto is_grouped = [](std::string_view cell) {
            const std::size_t point = cell.find('.');
            return point >= 1 && point <= 3 && cell.size() == point + 4 && cell[0] != '0' && is_number(cell);
        };
        const Index points =
            table_.count_cells(column, [](std::string_view cell) { return cell.find('.') != std::string_view::npos; });
        return points > 0 && table_.count_cells(column, is_grouped) == points;
    }

    const TextFile& file_;
    const Table& table_;
    const ListFormat& format_;
    Columns chosen_;
};

/// Of a square table, whose values start in the column `first`. A list seldom is.
bool is_symmetric_or_hollow(const Table& table, Index first) {
    const auto value = [&](Index i, Index j) {
        return try_number(table.rows[i].cell(first + j)).value_or(Number{}).value;
    };
    bool is_symmetric = true;
    bool is_hollow = table.rows.size() > 2;
    for (Index i = 0; i < std::ssize(table.rows); ++i) {
        is_hollow = is_hollow && value(i, i) == 0;
        for (Index j = 0; j < i; ++j) is_symmetric = is_symmetric && value(i, j) == value(j, i);
    }
    return is_symmetric || is_hollow;
}

}  // namespace

Columns choose_columns(const TextFile& file, const Table& table, const ListFormat& format,
                       const std::vector<std::string>& asked) {
    ColumnChooser chooser(file, table, format);
    return asked.empty() ? chooser.by_the_table() : chooser.as_asked(asked);
}

bool cannot_be_vertices(const Table& table) {
    const auto is_no_vertex = [](std::string_view cell) { return is_number(cell) && whole_number_in(cell) < 0; };
    return table.count_cells(0, is_no_vertex) + table.count_cells(1, is_no_vertex) > 0;
}

bool is_table_of_values(const TextFile& file, const Table& table, const ListFormat& format) {
    constexpr Index widest_list = 4;
    if (table.rows[0].has_attributes) return false;
    const auto names_a_value = [&](const std::string& name) { return format.role_of(name) == ColumnRole::value; };
    if ((table.ends && table.ends->stem.empty()) || std::ranges::any_of(table.names, names_a_value)) return false;
    const Index rows = std::ssize(table.rows);
    const bool has_labels = (!table.names.empty() && table.names[0].empty()) || table.count_cells(0, is_word) == rows;
    const Index first = has_labels ? 1 : 0;
    const Index columns = table.width - first;
    const auto has_values = [&](const TableRow& row) {
        return row.width() > first && std::all_of(row.cells.begin() + first, row.cells.end(), is_number);
    };
    if (columns < 2 || 2 * std::ranges::count_if(table.rows, has_values) <= rows) return false;
    if (columns > widest_list) return true;
    if (std::ranges::count(table.rows, table.width, &TableRow::width) < rows) return false;
    if (rows == columns && columns > 2 && !has_labels && cannot_be_vertices(table)) return true;
    const bool is_numbered_square = rows == columns + 1 && columns > 2 && table.separator == ',' &&
                                    table.names.empty() && numbers_the_columns(table.rows[0]);
    if (!is_numbered_square &&
        (rows != columns || (table.names.empty() && columns < widest_list && !is_symmetric_or_hollow(table, first))))
        return false;
    throw Error(at_line(file, table.first_line(),
                        fmt::format("this may be a {0} x {0} table of values, or a list of {1}; give "
                                    "--input-format dense or --input-format {1}",
                                    columns, format.name)));
}

bool numbers_the_columns(const TableRow& row) {
    for (Index k = 0; k < row.width(); ++k) {
        if (row.cells[k] != std::to_string(k)) return false;
    }
    return row.width() > 1;
}

bool has_distinct_cells(const TableRow& row) {
    return std::set(row.cells.begin(), row.cells.end()).size() == row.cells.size();
}

std::optional<std::size_t> row_of_labels(const TableHead& head) {
    for (std::size_t top = 0; top <= most_titles && top + 2 < head.rows.size(); ++top) {
        const TableRow& heading = head.rows[top];
        const auto below = std::span(head.rows).subspan(top + 1);
        if (heading.has_only_numbers) break;
        for (const Index corner : {1, 0}) {
            bool fits = true;
            for (Index k = 0; k < std::ssize(below) && fits; ++k)
                fits = below[k].cell(0) == heading.cell(corner + k) && is_number(below[k].cell(1));
            const Index missing = below.front().width() - 1 - std::ssize(below);
            const bool is_square = missing == 0 || (missing > 0 && std::ssize(head.rows) == TableHead::most_rows);
            if (fits && is_square && has_distinct_cells(heading)) return top;
        }
    }
    return std::nullopt;
}

}  // namespace semigrid::detail
