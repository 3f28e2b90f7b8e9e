#include <semigrid/io/tables/detail/table.hpp>

#include <fmt/format.h>

#include <algorithm>

#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {
namespace {

using Rows = std::span<const TableRow>;

template <class Test>
bool any_end(Rows rows, std::array<Index, 2> ends, Test test) {
    return std::ranges::any_of(rows,
                               [&](const TableRow& row) { return test(row.cell(ends[0])) || test(row.cell(ends[1])); });
}

/// A heading or a title shares no name with the edges below it, unless it is repeated whole.
bool recurs(const TableRow& top, Rows below, std::array<Index, 2> ends) {
    const auto is_of_top = [&](std::string_view cell) {
        return is_word(cell) && (cell == top.cell(ends[0]) || cell == top.cell(ends[1]));
    };
    return std::ranges::any_of(below, [&](const TableRow& row) {
        return row.cells != top.cells && any_end({&row, 1}, ends, is_of_top);
    });
}

class TableFinder {
public:
    TableFinder(const TableHead& head, const std::vector<std::string>& asked)
        : head_(head), all_(head.rows), asked_(asked) {
        for (const TableRow& row : all_) {
            const Index count = std::ranges::count(all_, row.width(), &TableRow::width);
            if (count >= usual_count_) std::tie(usual_width_, usual_count_) = std::pair(row.width(), count);
        }
        for (Index column = 0; column < usual_width_ && !has_numbers_; ++column) {
            const auto is_there = [&](const TableRow& row) {
                return row.width() == usual_width_ && is_number(row.cell(column));
            };
            has_numbers_ = 2 * std::ranges::count_if(all_, is_there) >= usual_count_;
        }
    }

    std::optional<Table> find() {
        Index first = 0;
        while (first < std::ssize(all_) && table_.names.empty() && (take_known_heading(first) || !is_data(first))) {
            if (++first > most_titles) return std::nullopt;
        }
        const Rows rows = all_.subspan(first);
        if (rows.empty() || (table_.names.empty() && is_prose(rows))) return std::nullopt;
        table_.rows.assign(rows.begin(), rows.end());
        if (table_.names.empty() && first > 0) take_commented_heading(rows, all_[first - 1].line);
        if (table_.names.empty() && first > 0) take_other_heading(all_[first - 1], rows);
        if (table_.names.empty()) take_commented_heading(rows, 0);
        std::erase_if(table_.rows,
                      [&](const TableRow& row) { return &row != &table_.rows[0] && row.text == table_.heading.text; });
        table_.body_line = std::max(first > 0 ? all_[first - 1].line : 0, table_.heading.line) + 1;
        table_.separator = head_.separator;
        std::ranges::merge(all_, head_.comments, std::back_inserter(table_.remarks), {}, &TableRow::line,
                           &TableRow::line);
        std::erase_if(table_.remarks, [&](const TableRow& row) {
            return row.line >= table_.first_line() || row.line == table_.heading.line;
        });
        const Index of_numbers = std::ranges::count(table_.rows, true, &TableRow::has_only_numbers);
        table_.has_only_numbers = table_.names.empty()
                                      ? 2 * of_numbers >= std::ssize(rows)
                                      : std::ranges::all_of(table_.rows, [&](const TableRow& row) {
                                            return row.has_only_numbers && row.width() == std::ssize(table_.names);
                                        });
        const bool may_end_empty = !table_.has_only_numbers && head_.separator != ' ';
        table_.width = !table_.names.empty() ? std::ssize(table_.names)
                                             : std::max(rows[0].width(), may_end_empty ? usual_width_ : 0);
        return table_;
    }

private:
    /// A line that may be a row is never passed over, so a damaged one is refused.
    bool is_data(Index k) const {
        const TableRow& row = all_[k];
        if (row.cell(0).empty()) return false;
        if (is_number(row.cell(0)) || recurs(row, all_.subspan(k + 1), {0, 1})) return true;
        return row.width() == usual_width_ &&
               (has_numbers_ ? std::ranges::any_of(row.cells, is_number) : !row.cell(1).empty());
    }

    /// Named edges must make a regular table.
    bool is_prose(Rows rows) const {
        if (is_number(rows[0].cell(0))) return false;
        return usual_width_ < 2 || 4 * usual_count_ < 3 * std::ssize(rows) ||
               (usual_width_ > 4 && head_.separator == ' ' && !has_numbers_);
    }

    /// R leaves out the heading of its quoted row names.
    static std::vector<std::string> names_over(const TableRow& heading, Rows below) {
        std::vector<std::string> names = heading.cells;
        if (heading.text.starts_with('"') && below[0].text.starts_with("\"1\"") &&
            below[0].width() == heading.width() + 1)
            names.insert(names.begin(), "");
        return names;
    }

    bool has_asked_names(const std::vector<std::string>& names) const {
        const auto is_number_or_there = [&](const std::string& name) {
            return is_number(name) || std::ranges::count(names, name) > 0;
        };
        return !std::ranges::all_of(asked_, is_number) && std::ranges::all_of(asked_, is_number_or_there);
    }

    bool take(const TableRow& heading, std::vector<std::string> names) {
        table_.heading = heading;
        table_.names = std::move(names);
        table_.ends = named_ends(table_.names);
        return true;
    }

    /// One with a pair of names that fits the rows below, or with the names that were asked for.
    bool take_known_heading(Index k) {
        const Rows below = all_.subspan(k + 1);
        if (below.empty() || is_number(all_[k].cell(0))) return false;
        const std::vector<std::string> names = names_over(all_[k], below);
        if (has_asked_names(names)) return take(all_[k], names);
        const std::optional<NamedEnds> ends = named_ends(names);
        const bool is_sentence =
            head_.separator == ' ' && std::ssize(names) > std::ranges::max(below, {}, &TableRow::width).width();
        if (!ends || is_sentence || std::ranges::any_of(names, is_number) ||
            recurs({0, "", names}, below, ends->columns))
            return false;
        const auto is_like_it = [&](std::string_view cell) {
            return plain_name(cell).find(ends->stem) != std::string::npos;
        };
        const bool may_be_an_edge = !ends->stem.empty() && !has_numbers_ && any_end(below, ends->columns, is_like_it);
        return !may_be_an_edge && take(all_[k], names);
    }

    /// The line above the first row, if it is as wide. Between blanks, a title may happen to be that too.
    void take_other_heading(const TableRow& above, Rows rows) {
        const std::vector<std::string> names = names_over(above, rows);
        const bool is_title =
            head_.separator == ' ' && (above.line + 1 < rows[0].line || std::ranges::none_of(names, is_known_heading));
        if (std::ssize(names) == rows[0].width() && !is_title) take(above, names);
    }

    /// NumPy and many collections write the heading as a comment.
    void take_commented_heading(Rows rows, Index below_line) {
        const TableRow* last = nullptr;
        for (const TableRow& comment : head_.comments) last = comment.line < rows[0].line ? &comment : last;
        if (last == nullptr || last->line < below_line || last->width() != rows[0].width()) return;
        const std::optional<NamedEnds> ends = named_ends(last->cells);
        const bool is_no_remark = ends && ends->stem.empty() && std::abs(ends->columns[0] - ends->columns[1]) == 1 &&
                                  (std::ranges::min(ends->columns) == 0 || is_known_heading(last->cell(0)));
        table_.heading_is_comment = (is_no_remark || has_asked_names(last->cells)) && take(*last, last->cells);
    }

    const TableHead& head_;
    Rows all_;
    const std::vector<std::string>& asked_;
    Index usual_width_ = 0;
    Index usual_count_ = 0;
    bool has_numbers_ = false;  // in some column
    Table table_;
};

}  // namespace

std::optional<Table> find_table(const TableHead& head, const std::vector<std::string>& asked_columns) {
    return TableFinder(head, asked_columns).find();
}

bool is_word(std::string_view cell) {
    return !cell.empty() && (!is_number(cell) || cell.find_first_of("0123456789") == std::string_view::npos);
}

Index whole_number_in(std::string_view cell) {
    Index number = -1;
    failure_of([&] { number = std::max<Index>(parse_integer(cell, ""), -1); });
    return number;
}

std::span<const std::string_view> RowSplitter::split(std::string_view line) {
    if (is_heading(line)) return {};
    const std::vector<std::string_view>& cells = table_->has_only_numbers ? fields_.split(line) : cells_.split(line);
    Index filled = std::ssize(cells);
    while (filled > 0 && cells[filled - 1].empty()) --filled;
    if (filled == 0) return {};
    if (std::ssize(cells) < free_text_.value_or(table_->width) || (filled > table_->width && !free_text_))
        refuse_width(line, filled);
    return cells;
}

void RowSplitter::refuse_width(std::string_view line, Index width) const {
    const bool may_have_split = table_->separator == ',' && width > table_->width;
    throw BadLine(fmt::format("each row needs {} {}, like the {}, but {} has {}{}", table_->width,
                              table_->has_only_numbers ? "numbers" : "cells",
                              table_->names.empty() ? "first" : "heading", in_quotes(line), width,
                              may_have_split ? "; write a decimal point, and put a text with a comma in quotes" : ""));
}

}  // namespace semigrid::detail
