#include <semigrid/io/matrices/detail/tables/table_shapes.hpp>

#include <fmt/format.h>

#include <semigrid/io/detail/foreign_formats.hpp>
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
    if (!may_be_a_hypergraph(table) || !is_regular(table)) return std::nullopt;
    return "this may be an edge, or the header of a hypergraph, which semigrid does not read; give --input-format "
           "edges if it is an edge";
}

std::optional<ForeignFormat> foreign_format_of(FormatEvidence& file) {
    if (const auto found = foreign_format(file.text().head())) return found;
    if (file.preamble().binary_line) {
        if (file.has_extension(".mat")) return {{"a MATLAB file of version 4, it seems", "save it with -v7"}};
        return {{"binary, and of no kind that semigrid knows"}};
    }
    const Table* const table = file.table();
    if (table == nullptr) return std::nullopt;
    if (read_comments(*table).dynamic)
        return {{"a dynamic KONECT network, in which a line may remove an edge", "list the edges that remain"}};
    if (!table->names.empty() || !table->has_only_numbers) return std::nullopt;
    if (file.has_extension(".hgr") || file.has_extension(".hmetis"))
        return {{"a hypergraph in hMETIS's format, by its name", "save its incidence matrix instead"}};
    if (file.has_extension(".adjlist"))
        return {{"an adjacency list, by its name", "save it with NetworkX's write_edgelist"}};
    if (file.has_extension(".mtx") && table->width == 5)
        return {{"a matrix as Abaqus writes it, by node and degree of freedom", "export it with FORMAT=COORDINATE"}};
    return std::nullopt;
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
    const TableSummary* const table =
        file.table() != nullptr && file.table()->rows[0].width() == 3 && !foreign_format_of(file)
            ? file.unexplained_summary()
            : nullptr;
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
    const bool is_named_so = file.has_extension(".graph") || file.has_extension(".metis");
    // The counts of a list of edges add up too, but it has no line for each vertex.
    if (may_count_vertices_and_edges(*table) && table->rest.filled + table->rest.blank < table->first.numbers[0] &&
        !is_named_so)
        return false;
    if (adds_up_as_metis(*table)) return true;
    const bool is_ragged = 2 * table->rest.as_wide_as_first < table->rest.filled;
    if (is_named_so && first_line_bounds_the_rest(*table)) return true;
    return is_ragged && !objection_to_edges(*table, file);
}

void refuse_foreign_file(FormatEvidence& file) {
    if (const auto format = foreign_format_of(file)) {
        throw Error(at_line(file.text(), file.preamble().binary_line.value_or(1),
                            format->describe("save the matrix as an edge list, or in Matrix Market format")));
    }
}

void refuse_header_of_counts(FormatEvidence& file) {
    const TableSummary* const table = file.unexplained_summary();
    if (const auto objection = table != nullptr ? objection_to_edges(*table, file) : std::nullopt)
        throw Error(at_line(file.text(), table->first.end.lines, *objection));
}

}  // namespace semigrid::detail
