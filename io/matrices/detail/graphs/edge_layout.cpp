#include <semigrid/io/matrices/detail/graphs/edge_layout.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <span>

#include <semigrid/io/matrices/detail/matrix_formats.hpp>
#include <semigrid/io/matrices/detail/tables/headings.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {
namespace {

using Rows = std::span<const TableRow>;
using Ends = std::array<Index, 2>;

template <class Test>
Index count_cells(Rows rows, Index column, Test test) {
    return std::ranges::count_if(rows, [&](const TableRow& row) { return test(row.cell(column)); });
}

Index whole_number_in(std::string_view cell) {
    std::optional<Index> number;
    failure_of([&] { number = parse_integer(cell, ""); });
    return number.value_or(-1);
}

/// "nan" and "inf" are names too.
bool is_word(std::string_view cell) {
    return !cell.empty() && (!is_number(cell) || cell.find_first_of("0123456789") == std::string_view::npos);
}

Index count_words(Rows rows, Ends ends) {
    return count_cells(rows, ends[0], is_word) + count_cells(rows, ends[1], is_word);
}

bool is_a_vertex_of(Rows rows, Ends ends, std::string_view name) {
    const auto is_it = [&](std::string_view cell) { return cell == name; };
    return count_cells(rows, ends[0], is_it) + count_cells(rows, ends[1], is_it) > 0;
}

/// A heading or a title shares no name with the edges below it.
bool recurs(const TableRow& row, Rows below, Ends ends) {
    return std::ranges::any_of(
        ends, [&](Index k) { return is_word(row.cell(k)) && is_a_vertex_of(below, ends, row.cell(k)); });
}

/// Whether a column goes up by one from row to row.
bool counts_rows(Rows rows, Index column) {
    const Index first = whole_number_in(rows.front().cell(column));
    for (Index k = 0; k < std::ssize(rows); ++k) {
        if (first < 0 || whole_number_in(rows[k].cell(column)) - k != first) return false;
    }
    return true;
}

CollectionComments read_comments(Rows comments, Index first_line) {
    CollectionComments found;
    bool after_konect_type = false;
    FieldSplitter fields;
    for (const TableRow& comment : comments) {
        const std::string line = lower_case(comment.text);
        const std::size_t start = std::min(line.find_first_not_of("%# "), line.size());
        if (comment.line > first_line || failure_of([&] { fields.split(line.substr(start)); })) break;
        const auto& words = fields.last();
        if (words.size() < 2) continue;
        const auto count = [&](std::size_t k) { return std::max<Index>(whole_number_in(words[k]), 0); };
        if (after_konect_type && words.size() == 3) found.stated = {count(0), count(1), count(2)};
        after_konect_type = line.starts_with('%') && words.size() == 2 &&
                            (words[0] == "sym" || words[0] == "asym" || words[0] == "bip");
        if (after_konect_type) {
            found.undirected = words[0] == "sym";
            found.bipartite = words[0] == "bip";
            found.dynamic = words[1] == "dynamic";
        }
        if (words.size() == 4 && words[0] == "nodes:" && words[2] == "edges:") found.stated = {count(3), 0, 0};
        found.lists_edges |= after_konect_type || words[0] == "fromnodeid";
    }
    return found;
}

class LayoutFinder {
public:
    LayoutFinder(const TableHead& head, bool all_are_names)
        : head_(head), all_(head.rows), all_are_names_(all_are_names) {
        layout_.separator = head.separator;
    }

    std::optional<EdgeLayout> find() {
        if (all_.empty() || !(find_known_heading() || find_numbered_start() || find_named_start())) return std::nullopt;
        if (names_.empty()) find_commented_heading();
        if (!has_pair_) pass_over_leading_columns();
        decide_on_names();
        if (!layout_.has_names) pass_over_titles();
        layout_.first_line = data().front().line;
        layout_.comments = read_comments(head_.comments, layout_.first_line);
        decide_on_width();
        find_edge_numbers();
        choose_weight();
        tell_of_other_columns();
        suspect_edge_ids();
        return layout_;
    }

private:
    Rows data() const { return all_.subspan(first_); }
    Index last_end() const { return std::max(layout_.ends[0], layout_.ends[1]); }
    std::string_view name_of(Index column) const {
        return column < std::ssize(names_) ? names_[column] : std::string_view();
    }
    void guess(Index line, std::string what) { layout_.guesses.emplace_back(line, std::move(what)); }
    void refuse(Index line, std::string cause) { layout_.refusal.emplace(line, std::move(cause)); }

    /// R leaves out the heading of its quoted row numbers.
    static std::vector<std::string> names_over(const TableRow& heading, Rows below) {
        std::vector<std::string> names = heading.cells;
        const bool numbers_rows = below.front().text.starts_with("\"1\"") && counts_rows(below, 0);
        if (heading.text.starts_with('"') && numbers_rows && below.front().width() == heading.width() + 1)
            names.insert(names.begin(), "");
        return names;
    }

    /// Takes `names` as the heading if two of them are a pair that fits the rows below. A title's words seldom do.
    bool take_pair(const std::vector<std::string>& names, Rows below) {
        std::vector<std::string> roles = names;
        const auto is_fraction = [](std::string_view cell) {
            return cell.find('.') != std::string_view::npos && is_number(cell) && whole_number_in(cell) < 0;
        };
        auto pair = vertex_columns(roles);
        for (Index column = 0; !pair && column < std::min<Index>(std::ssize(roles), 8); ++column) {
            if (count_cells(below, column, is_fraction) == 0) break;
            roles[column] = "weight";  // by any name
            pair = vertex_columns(roles);
        }
        if (!pair) return false;
        const Ends ends{pair->source, pair->target};
        const Index widest = std::ranges::max(below, {}, &TableRow::width).width();
        const bool repeats_a_word = std::ranges::any_of(
            names, [&](const std::string& name) { return !name.empty() && std::ranges::count(names, name) > 1; });
        const bool is_prose = head_.separator == ' ' && (std::ssize(names) > widest || repeats_a_word);
        if (is_prose || std::max(ends[0], ends[1]) >= widest || recurs({0, "", names}, below, ends)) return false;
        names_ = names;
        layout_.ends = ends;
        has_pair_ = layout_.has_heading = true;
        layout_.heading_is_certain = pair->is_certain;
        return true;
    }

    bool find_known_heading() {
        for (Index k = 0; k <= most_titles && k + 1 < std::ssize(all_) && !is_number(all_[k].cell(0)); ++k) {
            const Rows below = all_.subspan(k + 1);
            const bool is_among_named_edges =
                k > 0 && all_[k - 1].width() == all_[k].width() && count_words(below, {0, 1}) > std::ssize(below);
            if (is_among_named_edges) break;
            if (!take_pair(names_over(all_[k], below), below)) continue;
            first_ = k + 1;
            heading_line_ = all_[k].line;
            return true;
        }
        return false;
    }

    /// Numbered edges start at the first row that starts with a number. The row above may name their columns.
    bool find_numbered_start() {
        const auto starts_with_a_number = [](const TableRow& row) { return is_number(row.cell(0)); };
        const Index first = std::ranges::find_if(all_, starts_with_a_number) - all_.begin();
        if (first > most_titles || first == std::ssize(all_)) return false;
        const Rows below = all_.subspan(first);
        if (all_are_names_ || count_words(below, {0, 1}) > std::ssize(below)) return false;
        for (Index k = 0; k + 1 < first; ++k) {
            if (all_[k].width() == below.front().width() && recurs(all_[k], all_.subspan(k + 1), {0, 1})) return false;
        }
        first_ = first;
        if (first == 0) return true;
        if (auto names = names_over(all_[first - 1], below); std::ssize(names) == below.front().width()) {
            names_ = std::move(names);
            heading_line_ = all_[first - 1].line;
        }
        return true;
    }

    /// Named edges have no such mark, so they must make a regular table, which prose does not.
    bool find_named_start() {
        const auto as_wide_as = [&](const TableRow& row) {
            return std::ranges::count(all_, row.width(), &TableRow::width);
        };
        const TableRow& usual =
            *std::max_element(all_.rbegin(), all_.rend(),
                              [&](const TableRow& a, const TableRow& b) { return as_wide_as(a) < as_wide_as(b); });
        const Index width = usual.width();
        while (first_ < most_titles && all_[first_].width() != width &&
               !recurs(all_[first_], all_.subspan(first_ + 1), {0, 1}))
            guess(all_[first_++].line, "this is taken as a title");
        const bool is_regular = 4 * as_wide_as(usual) >= 3 * std::ssize(data());
        const bool is_a_phrase = data().size() == 1 && !usual.has_attributes && !is_number(usual.cell(2));
        if (width < 2 || (!all_are_names_ && (!is_regular || is_a_phrase || (width > 4 && head_.separator == ' '))))
            return false;

        const TableRow& top = data().front();
        const Rows below = data().subspan(1);
        bool is_heading = false;
        for (Index column = 0; column < width && !below.empty(); ++column) {
            const std::string_view name = top.cell(column);
            is_heading |= is_word(name) && !is_meant_as_number(name) && count_cells(below, column, is_word) == 0 &&
                          count_cells(below, column, is_number) > 0;
        }
        if (is_heading && !recurs(top, below, {0, 1})) {
            names_ = top.cells;
            heading_line_ = all_[first_++].line;
        } else if (!below.empty() && !recurs(top, below, {0, 1}) && !top.has_attributes && !is_number(top.cell(2))) {
            guess(top.line, "this is taken as an edge; put a # before it if it is a heading");
        }
        return true;
    }

    /// NumPy and many collections write the heading as a comment.
    void find_commented_heading() {
        const TableRow* last = nullptr;
        for (const TableRow& comment : head_.comments) last = comment.line < data().front().line ? &comment : last;
        if (last == nullptr || last->width() != data().front().width()) return;
        const auto pair = vertex_columns(last->cells);
        if (!pair || std::abs(pair->source - pair->target) != 1) return;
        const bool changes_nothing = pair->source == 0 && last->width() <= 3;  // and a size line may follow
        const bool is_a_remark = std::min(pair->source, pair->target) > 0 && !names_edge_ids(last->cell(0));
        if (!changes_nothing && !is_a_remark && take_pair(last->cells, data())) heading_line_ = last->line;
    }

    /// Without a pair of names, the vertices are the first two columns that are neither edge ids nor weights.
    void pass_over_leading_columns() {
        layout_.has_heading = std::ranges::any_of(names_, names_weights);
        Index column = 0;
        while (column < std::ssize(names_) && (names_edge_ids(names_[column]) || names_weights(names_[column])))
            ++column;
        if (column == 0 || column + 2 > std::ssize(names_) || names_weights(names_[column + 1])) return;
        const auto is_no_vertex = [](std::string_view cell) { return !is_word(cell) && whole_number_in(cell) < 0; };
        if (count_cells(data(), column + 1, is_no_vertex) > 0) return;
        // An id that comes twice is a vertex's, as in "id,neighbour,distance".
        const auto comes_twice = [&](std::string_view id) {
            return count_cells(data(), 0, [&](std::string_view other) { return other == id; }) > 1;
        };
        if (names_edge_ids(names_[0]) && !names_[0].empty() && count_cells(data(), 0, comes_twice) > 0) return;
        layout_.ends = {column, column + 1};
        layout_.has_heading = true;
        guess(heading_line_, fmt::format("taking the columns {} and {} as source and target", in_quotes(names_[column]),
                                         in_quotes(names_[column + 1])));
    }

    /// A few words among numbers are mistakes. Under a heading, one end may have names and the other numbers.
    void decide_on_names() {
        const Index rows = std::ssize(data());
        const bool an_end_has_only_words = std::ranges::any_of(
            layout_.ends, [&](Index column) { return count_cells(data(), column, is_word) == rows; });
        layout_.has_names =
            all_are_names_ || count_words(data(), layout_.ends) > rows || (!names_.empty() && an_end_has_only_words);
        if (layout_.has_names && has_pair_ && !layout_.heading_is_certain)
            guess(heading_line_, "this is taken as a heading, not as an edge");
    }

    /// Below a heading there may be a line of units. A line with numbers is no title.
    void pass_over_titles() {
        Index first = first_;
        while (first < std::ssize(all_) && !is_number(all_[first].cell(layout_.ends[0]))) ++first;
        if (first <= most_titles && first < std::ssize(all_)) first_ = first;
        for (const TableRow& row : all_.first(first_)) {
            const Index numbers = std::ranges::count_if(row.cells, is_number);
            const bool is_like_an_edge =
                row.width() == data().front().width() && row.width() > 1 &&
                (numbers == row.width() - 1 || (has_pair_ && row.line > heading_line_ && numbers > 0));
            const bool is_heading = row.line == heading_line_ && layout_.has_heading;
            if (has_pair_ && row.line > heading_line_) guess(row.line, "this is taken as part of the heading");
            if (is_like_an_edge && !is_heading && !layout_.refusal) {
                refuse(
                    row.line,
                    "this may be a title, or an edge whose first vertex is no number: mend it, or put a # before it");
            }
        }
    }

    void decide_on_width() {
        const Rows rows = data();
        const Index of_numbers = std::ranges::count(rows, true, &TableRow::has_only_numbers);
        const bool fills_its_heading = std::ranges::all_of(
            rows, [&](const TableRow& row) { return row.has_only_numbers && row.width() >= std::ssize(names_); });
        layout_.has_only_numbers =
            !layout_.has_names && (layout_.has_heading ? fills_its_heading : 2 * of_numbers >= std::ssize(rows));
        layout_.width = std::max(rows.front().width(), layout_.has_only_numbers ? 0 : std::ssize(names_));
        if (layout_.has_only_numbers || !names_.empty() || head_.separator == ' ') return;
        const auto is_filled_at = [&](Index column) {
            return 2 * count_cells(rows, column, is_word) > std::ssize(rows);
        };
        while (is_filled_at(layout_.width)) ++layout_.width;  // the first row's last cells may be empty
    }

    bool has_numbers(Index column) const {
        const Index numbers = count_cells(data(), column, is_meant_as_number);
        const bool must_be_weights = names_.empty() || names_weights(name_of(column));
        return numbers > 0 && (must_be_weights || numbers >= count_cells(data(), column, is_word));
    }

    bool is_spare(Index column) const {
        const bool has_edge_ids = column < std::ssize(names_) && names_edge_ids(names_[column]);
        return column != layout_.ends[0] && column != layout_.ends[1] && column != layout_.weight && !has_edge_ids;
    }

    void find_edge_numbers() {
        if (names_.empty() || !names_edge_ids(names_[0]) || std::min(layout_.ends[0], layout_.ends[1]) == 0) return;
        if (2 * count_cells(data(), 0, is_number) > std::ssize(data())) layout_.edge_number = 0;
    }

    /// The column that is named so, or else the first with numbers behind the vertices.
    void choose_weight() {
        for (Index column = 0; column < std::ssize(names_) && !layout_.weight; ++column) {
            if (is_spare(column) && names_weights(names_[column]) && has_numbers(column)) layout_.weight = column;
        }
        const Index end = names_.empty() ? std::min<Index>(layout_.width, 3) : layout_.width;
        for (Index column = last_end() + 1; column < end && !layout_.weight; ++column) {
            if (is_spare(column) && has_numbers(column)) layout_.weight = column;
        }
        if (layout_.weight && layout_.has_heading && layout_.weight != 2)
            layout_.weight_name = name_of(*layout_.weight);
    }

    void tell_of_other_columns() {
        const Index last_used = std::max(last_end(), layout_.weight.value_or(0));
        std::vector<std::string> passed_over;
        for (Index column = 0; column < layout_.width; ++column) {
            if (!is_spare(column)) continue;
            const bool is_text = !has_numbers(column);
            const bool is_named = layout_.has_heading && !name_of(column).empty();
            if (!is_text || !is_named)
                passed_over.push_back(is_named ? in_quotes(names_[column]) : std::to_string(column + 1));
            if (is_text && column > last_used && head_.separator == ' ' && !layout_.has_names) {
                layout_.ends_in_free_text = true;
                break;
            }
        }
        if (!passed_over.empty() && passed_over.size() <= 100) {
            guess(data().front().line, fmt::format("passing over the column{} {}", passed_over.size() > 1 ? "s" : "",
                                                   fmt::join(passed_over, ", ")));
        }
        const auto is_a_source = [&](std::string_view name) {
            return is_word(name) && is_a_vertex_of(data(), {0, 0}, name);
        };
        if (layout_.has_names && names_.empty() && layout_.width > 2 && count_cells(data(), 2, is_a_source) > 0) {
            refuse(data().front().line,
                   "the third column holds vertices too; put a heading above, such as 'source relation target'");
        }
    }

    void suspect_edge_ids() {
        const Rows rows = data();
        const auto is_whole = [](std::string_view cell) { return whole_number_in(cell) >= 0; };
        if (layout_.ends[0] != 0 || layout_.heading_is_certain || layout_.comments.lists_edges || rows.size() < 4 ||
            !counts_rows(rows, 0) || counts_rows(rows, 1) || count_cells(rows, 2, is_whole) < std::ssize(rows))
            return;
        guess(rows.front().line,
              "the first column counts the lines, and is taken as the source; if it has edge ids, put a heading above, "
              "such as 'id source target'");
    }

    const TableHead& head_;
    Rows all_;
    bool all_are_names_;
    Index first_ = 0;
    std::vector<std::string> names_;
    Index heading_line_ = 0;
    bool has_pair_ = false;
    EdgeLayout layout_;
};

}  // namespace

std::optional<EdgeLayout> edge_layout(const TableHead& head, bool all_are_names) {
    return LayoutFinder(head, all_are_names).find();
}

}  // namespace semigrid::detail
