#include <semigrid/io/matrices/detail/tables/table_shapes.hpp>

#include <fmt/format.h>

#include <semigrid/io/matrices/detail/foreign_formats.hpp>
#include <semigrid/io/matrices/detail/matrix_formats.hpp>

namespace semigrid::detail {
namespace {

/// Whether the first line, read as the sizes, has room for the vertices below it.
bool first_line_bounds_the_rest(const TableSummary& table) {
    const Index rows = table.first.numbers[0];
    const Index columns = table.first.width == 2 ? rows : table.first.numbers[1];
    return rows >= table.rest.greatest[0] && columns >= table.rest.greatest[1];
}

/// How many numbers each line below the first has. 0 if they differ.
Index width_of_the_rest(const TableSummary& table) {
    return table.rest.narrowest == table.rest.widest ? table.rest.widest : 0;
}

bool is_regular(const TableSummary& table) { return table.rest.as_wide_as_first == table.rest.filled; }
bool is_square(const TableSummary& table) { return is_regular(table) && table.rest.filled + 1 == table.first.width; }

bool cannot_be_edges(const TableSummary& table) {
    return std::min({table.rest.least, table.first.numbers[0], table.first.numbers[1]}) < 0 || table.rest.has_fractions;
}

bool is_market_with_a_wrong_count(const TableSummary& table, const FormatEvidence& file) {
    if (table.first.width != 3 || !first_line_bounds_the_rest(table) || file.has_extension(".graph")) return false;
    const Index lines = table.rest.filled;
    const bool entries_fit = lines > 0 && table.first.numbers[2] >= lines && table.rest.numbers % lines == 0;
    return entries_fit || file.has_extension(".mtx");
}

bool may_count_vertices_and_edges(const TableSummary& table) {
    const Index edges = table.first.numbers[1];
    const Index width = width_of_the_rest(table);
    return table.first.width == 2 && first_line_bounds_the_rest(table) && edges == table.rest.filled &&
           (width == 3 || (width == 2 && edges > 2));
}

/// hMETIS's header is 'hyperedges vertices', and each line lists one hyperedge's vertices.
bool may_be_a_hypergraph(const TableSummary& table) {
    const auto [edges, vertices, format, unused] = table.first.numbers;
    const Index greatest = std::max(table.rest.greatest[0], table.rest.greatest[1]);
    return table.first.width == 2 && edges == table.rest.filled && edges > 2 && table.rest.least > 0 &&
           greatest <= vertices;
}

bool is_a_ragged_hypergraph(const TableSummary& table) {
    const Index greatest = std::max(table.rest.greatest[0], table.rest.greatest[1]);
    return may_be_a_hypergraph(table) && !is_regular(table) && greatest > table.first.numbers[0];
}

/// Why a table of numbers that no other format has claimed is no edge list.
std::optional<std::string> objection_to_edges(const TableSummary& table, const FormatEvidence& file) {
    if (is_a_ragged_hypergraph(table))
        return "this seems to be a hypergraph in hMETIS's format, which semigrid does not read";
    if (is_market_with_a_wrong_count(table, file)) {
        return fmt::format(
            "this looks like the size line of a Matrix Market file with no banner, but it declares {} entries and {} "
            "lines follow; if it is an edge, give --input-format edges",
            table.first.numbers[2], table.rest.filled);
    }
    if (may_count_vertices_and_edges(table)) {
        return "this may be an edge, or the numbers of vertices and edges: put a # before it if it is the latter, or "
               "else give --input-format edges";
    }
    if (table.first.width <= 4) return std::nullopt;
    return fmt::format(
        "this is no matrix file that semigrid knows: it has no banner or heading, and an edge has 2 to 4 numbers, not "
        "{}; give --input-format dense or edges if it is one of those",
        table.first.width);
}

}  // namespace

std::optional<MarketHeader> market_header_without_banner(const TableSummary& table) {
    const auto [rows, columns, entries, unused] = table.first.numbers;
    const Index width = width_of_the_rest(table);
    if (table.first.width != 3 || !first_line_bounds_the_rest(table) || entries != table.rest.filled || width < 2 ||
        width > 4 || std::max(rows, columns) > largest_vertex || cannot_be_edges(table))
        return std::nullopt;
    const Field field = width == 2 ? Field::pattern : width == 3 ? Field::real : Field::complex;
    return MarketHeader{.shape = {rows, columns, field, Symmetry::general, entries},
                        .body = table.first.end,
                        .lacks_a_whole_banner = true};
}

bool is_market_or_nearly(FormatEvidence& file) {
    if (file.preamble().has_market_banner) return true;
    if (file.preamble().binary_line) return false;
    const EdgeLayout* const layout = file.layout();
    const TableSummary* const table =
        layout != nullptr && layout->width == 3 && !has_foreign_start(file) ? file.unexplained_summary() : nullptr;
    return table != nullptr && !adds_up_as_metis(*table) && !file.has_extension(".graph") &&
           market_header_without_banner(*table);
}

bool is_hypre(FormatEvidence& file) {
    const TableSummary* const table = file.unexplained_summary();
    if (table == nullptr || table->first.width != 4) return false;
    const bool has_entries = table->rest.filled > 0;
    if (is_named_like_hypre(file.bytes().name())) return !has_entries || table->rest.as_wide_as_first == 0;
    const auto [first_row, last_row, first_column, last_column] = table->first.numbers;
    return width_of_the_rest(*table) == 3 && first_row <= last_row && first_column <= last_column &&
           table->rest.greatest[0] <= last_row && !adds_up_as_metis(*table);
}

bool is_metis(FormatEvidence& file) {
    const TableSummary* const table = file.unexplained_summary();
    if (table == nullptr || table->first.width < 2 || table->first.width > 4) return false;
    if (adds_up_as_metis(*table)) return true;
    const bool is_ragged = 2 * table->rest.as_wide_as_first < table->rest.filled;
    const bool is_named_so = file.has_extension(".graph") || file.has_extension(".metis");
    if (is_named_so && first_line_bounds_the_rest(*table)) return true;
    return is_ragged && !objection_to_edges(*table, file);
}

bool is_dense(FormatEvidence& file) {
    if (has_matching_labels(file.head())) return true;
    const EdgeLayout* const layout = file.layout();
    if (layout == nullptr || layout->heading_is_certain || layout->comments.lists_edges || layout->ends[0] != 0)
        return false;
    const TableSummary* const table = layout->width > 4 ? file.summary() : file.unexplained_summary();
    if (table == nullptr || !is_regular(*table)) return false;
    if (table->first.width <= 4) return table->first.width > 2 && is_square(*table) && cannot_be_edges(*table);
    const bool is_square_below_a_heading =
        table->rest.filled == table->first.width && starts_with_column_numbers(file.head());
    return is_square(*table) || is_square_below_a_heading || (!layout->has_heading && cannot_be_edges(*table));
}

bool is_edge_list(FormatEvidence& file) {
    const TableSummary* const table = file.unexplained_summary();
    return file.layout() != nullptr && (table == nullptr || !objection_to_edges(*table, file));
}

std::optional<std::string> doubt_about_edges(const TableSummary& table) {
    if (cannot_be_edges(table)) return std::nullopt;
    if (is_square(table)) {
        return fmt::format("reading {0} edges; if this is a {0} x {0} table of values, give --input-format dense",
                           table.first.width);
    }
    if (may_be_a_hypergraph(table))
        return "this is taken as an edge, but it would also fit as the header of a hypergraph";
    return std::nullopt;
}

void refuse_unknown_table(FormatEvidence& file) {
    if (const EdgeLayout* const layout = file.layout(); layout != nullptr && layout->refusal)
        throw Error(at_line(file.text(), layout->refusal->first, layout->refusal->second));
    if (const TableSummary* const table = file.unexplained_summary())
        throw Error(at_line(file.text(), table->first.end.lines, objection_to_edges(*table, file).value_or("")));
    const std::vector<TableRow>& rows = file.head().rows;
    if (rows.empty())
        throw Error(file.text().name() + ": the file is empty of data: it has only comments and blank lines");
    throw Error(at_line(file.text(), rows.front().line,
                        "this is no matrix file that semigrid knows: it has no banner, and its lines make no "
                        "table with two vertices on each"));
}

}  // namespace semigrid::detail
