#include <semigrid/io/tables/detail/table_head.hpp>

#include <fmt/format.h>

#include <algorithm>

#include <semigrid/io/text/detail/cells.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {
namespace {

bool starts_a_comment(std::string_view line) {
    const std::size_t first = line.find_first_not_of(" \t");
    return first != std::string_view::npos && (line[first] == '#' || line[first] == '%');
}

/// Each is its number, a blank and its text. Of many comments, the first ones and the last are kept.
std::vector<std::string> first_lines(const TextFile& file) {
    constexpr std::size_t longest_kept = 8192;
    constexpr int most_comments = 50;
    std::vector<std::string> kept;
    std::string last_comment;
    Index number = 0;
    int rows = 0;
    int comments = 0;
    FieldSplitter fields;
    const auto keep = [&](std::string_view line) {
        if (line.size() > longest_kept)
            line = line.substr(0, std::min(longest_kept, line.find_last_of(" \t,;", longest_kept)));
        const std::string numbered = fmt::format("{} {}", ++number, line);
        bool is_empty = false;
        failure_of([&] { is_empty = fields.split(line).empty(); });
        if (is_empty && starts_a_comment(line)) {
            last_comment = numbered;
            if (++comments <= most_comments) kept.push_back(std::exchange(last_comment, {}));
        } else if (!is_empty || line.find_first_of("%#") < line.find_last_of(",;\t") + 1) {
            kept.insert(kept.end(), {std::exchange(last_comment, {}), numbered});
            ++rows;
        }
        return rows < TableHead::most_rows;
    };
    read_lines(file, keep, {}, longest_graph_line);
    return kept;
}

/// A fault is left for the reader to report, which takes the row's place in the table for granted.
TableRow split_row(TableRow row, char separator) {
    CellSplitter splitter(separator);
    const auto take = [&](std::string_view text) {
        const auto& cells = splitter.split(text);
        row.cells.assign(cells.begin(), cells.end());
        row.has_attributes = !splitter.attributes().empty();
    };
    if (failure_of([&] { take(row.text); })) take(with_replaced(row.text, {{'"', "?"}, {'#', "?"}}));
    return row;
}

/// The one with which most rows start with two numbers, or else the first that half the rows have.
char separator_of(const std::vector<TableRow>& rows) {
    char best = ' ';
    std::pair<Index, bool> best_score{0, false};
    for (const char separator : {'\t', ';', ',', '|', ' '}) {
        Index numbered = 0;
        Index parted = 0;
        for (const TableRow& whole : rows) {
            const TableRow row = split_row(whole, separator);
            numbered += int{is_number(row.cell(0)) && is_number(row.cell(1))};
            parted += int{row.width() >= 2};
        }
        if (const std::pair score(numbered, 2 * parted >= std::ssize(rows)); score > best_score) {
            best = separator;
            best_score = score;
        }
    }
    return best;
}

/// A line of numbers may have any separator, and a heading another than its table.
TableRow with_cells(const TableRow& whole, char separator) {
    TableRow row = split_row(whole, separator);
    FieldSplitter fields;
    if (!failure_of([&] { fields.split(whole.text); }) && !fields.last().empty() &&
        std::ranges::all_of(fields.last(), is_number)) {
        row.has_only_numbers = true;
        row.cells.assign(fields.last().begin(), fields.last().end());
    } else if (row.width() < 2) {
        row = split_row(whole, separator_of({whole}));
    }
    while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();  // a spreadsheet pads its rows
    return row;
}

}  // namespace

bool is_number(std::string_view cell) {
    try {
        return try_number(cell).has_value();
    } catch (const BadLine&) {
        return true;
    }
}

bool is_meant_as_number(std::string_view cell) {
    if (is_number(cell)) return true;
    const std::size_t first = cell.find_first_not_of("+-.$");
    if (first == std::string_view::npos || cell[first] < '0' || cell[first] > '9') return false;
    const auto marks = std::ranges::count_if(cell.substr(first), [](char c) { return c == '-' || c == '/'; });
    return marks < 2 && cell.find(':') == std::string_view::npos;
}

TableHead read_table_head(const TextFile& file) {
    TableHead head;
    for (const std::string& numbered : from_rank_0(file.communicator(), [&] { return first_lines(file); })) {
        if (numbered.empty()) continue;
        TableRow row{std::stoll(numbered), numbered.substr(numbered.find(' ') + 1)};
        const bool is_comment = starts_a_comment(row.text) && !failure_of([&] { FieldSplitter().split(row.text); });
        (is_comment ? head.comments : head.rows).push_back(std::move(row));
    }
    head.separator = separator_of(head.rows);
    for (TableRow& row : head.rows) row = with_cells(row, head.separator);
    std::erase_if(head.rows, [](const TableRow& row) { return row.cells.empty(); });
    for (TableRow& comment : head.comments) {
        const std::size_t start = std::min(comment.text.find_first_not_of("%# \t"), comment.text.size());
        const TableRow content{comment.line, comment.text.substr(start)};
        comment.cells = with_cells(content, separator_of({content})).cells;
    }
    return head;
}

LineMark start_of_line(const TextFile& file, Index line) {
    return from_rank_0(file.communicator(), [&] { return end_of_lines(file, line - 1); });
}

}  // namespace semigrid::detail
