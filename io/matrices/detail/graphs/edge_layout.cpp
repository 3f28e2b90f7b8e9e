#include <semigrid/io/matrices/detail/graphs/edge_layout.hpp>

#include <algorithm>

#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {
namespace {

std::vector<std::string> words_in(std::string_view text) {
    std::string line = lower_case(text);
    std::ranges::replace_if(
        line, [](char c) { return (c < 'a' || c > 'z') && (c < '0' || c > '9'); }, ' ');
    std::vector<std::string> words = split(line, ' ');
    std::erase(words, "");
    return words;
}

bool says_undirected(const std::vector<std::string>& words) {
    const auto has = [&](std::string_view word) { return std::ranges::count(words, word) > 0; };
    const bool denies = has("directed") || has("not") || has("non") || has("false") || has("no") || has("skew");
    return (has("undirected") || has("symmetric")) && !denies;
}

/// A few words among numbers are mistakes. Under a heading, one end may have names and the other numbers.
bool has_named_vertices(const Table& table, std::array<Index, 2> ends) {
    const Index rows = std::ssize(table.rows);
    const std::array words{table.count_cells(ends[0], is_word), table.count_cells(ends[1], is_word)};
    return words[0] + words[1] > rows || (!table.names.empty() && std::ranges::max(words) == rows);
}

}  // namespace

CollectionComments read_comments(const TableHead& head, const Table& table) {
    CollectionComments found;
    for (const TableRow& title : head.rows) {
        if (title.line < table.body_line && title.line != table.heading.line)
            found.undirected |= says_undirected(words_in(title.text));
    }
    bool follows_konect_type = false;
    for (const TableRow& comment : head.comments) {
        if (comment.line > table.first_line()) break;
        const std::vector<std::string> words = words_in(comment.text);
        const auto count = [&](std::size_t k) { return std::max<Index>(whole_number_in(words[k]), 0); };
        found.undirected |= says_undirected(words);
        if (follows_konect_type && words.size() == 3) found.stated = {count(0), count(1), count(2)};
        if (words.size() == 4 && words[0] == "nodes" && words[2] == "edges") found.stated = {count(3), 0, 0};
        follows_konect_type = comment.text.starts_with('%') && words.size() == 2 &&
                              (words[0] == "sym" || words[0] == "asym" || words[0] == "bip");
        if (follows_konect_type) found = {true, words[0] == "sym", words[0] == "bip", words[1] == "dynamic"};
    }
    return found;
}

EdgeLayout edge_layout(const TextFile& file, const TableHead& head, const Table& table, const ReadOptions& options) {
    const CollectionComments comments = read_comments(head, table);
    ListFormat format = edge_list;
    if (comments.is_konect) format.fourth_column = ColumnRole::unrelated;  // it has the time
    EdgeLayout layout{table, choose_columns(file, table, format, options.columns), comments};
    layout.has_names = options.format == "names" || has_named_vertices(table, layout.columns.ends);
    if (layout.has_names) layout.table.has_only_numbers = false;
    for (Index column = 0; column < std::ssize(table.names); ++column) {
        const std::string kind = lower_case(table.rows[0].cell(column));
        if (plain_name(table.names[column]) != "type" || (kind != "directed" && kind != "undirected")) continue;
        layout.kind = column;
        layout.comments.undirected = kind == "undirected";
    }
    if (!layout.has_names || !table.names.empty() || !options.columns.empty()) return layout;
    if (table.width > 2 && !layout.columns.value) {
        throw Error(
            at_line(file, table.first_line(),
                    "there are three columns of names, and any two may be the vertices; say which with --columns"));
    }
    layout.may_start_with_heading = options.format.empty() && !layout.columns.value && !table.rows[0].has_attributes;
    return layout;
}

}  // namespace semigrid::detail
