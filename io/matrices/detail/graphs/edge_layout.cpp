#include <semigrid/io/matrices/detail/graphs/edge_layout.hpp>

#include <algorithm>

#include <fmt/format.h>

#include <semigrid/io/tables/detail/remarks.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {
namespace {

/// A few words among numbers are mistakes. Under a heading, one end may have names and the other numbers.
bool has_named_vertices(const Table& table, std::array<Index, 2> ends) {
    const Index rows = std::ssize(table.rows);
    const std::array words{table.count_cells(ends[0], is_word), table.count_cells(ends[1], is_word)};
    return words[0] + words[1] > rows || (!table.names.empty() && std::ranges::max(words) == rows);
}

void take_column_of_direction(EdgeLayout& layout) {
    const Table& table = layout.table;
    for (Index column = 0; column < std::ssize(table.names); ++column) {
        const std::string& name = table.names[column];
        const std::string cell(table.rows[0].cell(column));
        const bool is_question = is_among(plain_name(name), "directed isdirected undirected symmetric");
        if (cell.empty() || !(is_question || is_among(plain_name(name), "type edgetype kind direction"))) continue;
        const Direction said = direction_in(is_question ? fmt::format("{}:{}", name, cell) : cell);
        if (said != Direction::directed && said != Direction::undirected) continue;
        layout.kind = column;
        layout.comments.undirected = said == Direction::undirected;
    }
}

}  // namespace

CollectionComments read_comments(const Table& table) {
    CollectionComments found;
    bool follows_konect_type = false;
    for (const TableRow& comment : table.remarks) {
        const std::vector<std::string> words = plain_words(comment.text);
        const auto count = [&](std::size_t k) { return std::max<Index>(whole_number_in(words[k]), 0); };
        if (follows_konect_type && words.size() == 3) found.stated = {count(0), count(1), count(2)};
        if (words.size() == 4 && words[0] == "nodes" && words[2] == "edges") found.stated = {count(3), 0, 0};
        follows_konect_type = comment.text.starts_with('%') && words.size() == 2 &&
                              (words[0] == "sym" || words[0] == "asym" || words[0] == "bip");
        if (follows_konect_type) found = {true, words[0] == "sym", words[0] == "bip", words[1] == "dynamic"};
    }
    return found;
}

EdgeLayout edge_layout(const TextFile& file, const Table& table, const ReadOptions& options) {
    CollectionComments comments = read_comments(table);
    if (!comments.is_konect)
        comments.undirected = says_undirected(file, table, edge_list.name, !options.format.empty());
    ListFormat format = edge_list;
    if (comments.is_konect) format.fourth_column = ColumnRole::unrelated;  // it has the time
    EdgeLayout layout{table, choose_columns(file, table, format, options.columns), comments};
    layout.has_names = options.format == "names" || has_named_vertices(table, layout.columns.ends);
    take_column_of_direction(layout);
    if (layout.has_names || layout.kind) layout.table.has_only_numbers = false;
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
