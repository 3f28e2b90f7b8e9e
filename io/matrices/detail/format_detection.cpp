#include <semigrid/io/matrices/detail/format_detection.hpp>

#include <fmt/core.h>

#include <semigrid/io/matrices/detail/matrix_formats.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {
namespace {

/// Also before a further one, as in "a.graph.gz".
bool has_extension(const std::string& name, const std::string& extension) {
    return (lower_case(name) + '.').find(extension + '.') != std::string::npos;
}

/// Whether the first line, read as the sizes, has room for the vertices below it.
bool first_line_bounds_the_rest(const TableSummary& table) {
    const Index rows = table.first.numbers[0];
    const Index columns = table.first.width == 2 ? rows : table.first.numbers[1];
    return rows >= table.rest.greatest[0] && columns >= table.rest.greatest[1];
}

bool looks_like_market_without_banner(const TableSummary& table, const std::string& name) {
    if (table.first.width != 3 || !first_line_bounds_the_rest(table) || has_extension(name, ".graph")) return false;
    const Index lines = table.rest.filled;
    const bool entries_fit = lines > 0 && table.first.numbers[2] >= lines && table.rest.numbers % lines == 0;
    return entries_fit || has_extension(name, ".mtx");
}

bool looks_like_damaged_metis(const TableSummary& table, const std::string& name) {
    if (table.first.width < 2 || table.first.width > 4) return false;
    const bool ragged = 2 * table.rest.as_wide_as_first < table.rest.filled;
    const bool named_so = has_extension(name, ".graph") || has_extension(name, ".metis");
    return ragged || (named_so && first_line_bounds_the_rest(table));
}

bool may_count_vertices_and_edges(const TableSummary& table) {
    const Index edges = table.first.numbers[1];
    return table.first.width == 2 && first_line_bounds_the_rest(table) && edges == table.rest.filled && edges > 2;
}

}  // namespace

FormatEvidence examine(const TextFile& file) {
    FormatEvidence evidence{file.name(), read_preamble(file), std::nullopt};
    if (evidence.preamble.table) evidence.summary = summarize_table(file, evidence.preamble.table->first);
    return evidence;
}

MatrixFormat choose_format(const FormatEvidence& evidence) {
    const auto& [name, preamble, summary] = evidence;
    if (preamble.boeing_type_line) return MatrixFormat::boeing;
    if (!preamble.table) return MatrixFormat::matrix_market;
    if (preamble.table->lists_edges) return MatrixFormat::edge_list;
    if (adds_up_as_metis(*summary)) return MatrixFormat::metis;

    // A header taken for an edge would be a silent misread, so whatever looks like one is never that.
    const std::string first_line = fmt::format("{}, line {}: ", name, summary->first.end.lines);
    if (looks_like_market_without_banner(*summary, name)) {
        throw Error(first_line +
                    "this looks like the size line of a Matrix Market file, but there is no banner above it such as "
                    "'%%MatrixMarket matrix coordinate real general'");
    }
    if (looks_like_damaged_metis(*summary, name)) return MatrixFormat::metis;
    if (may_count_vertices_and_edges(*summary)) {
        throw Error(first_line +
                    "this may be an edge, or the numbers of vertices and edges: put a # before it if it is the "
                    "latter, or else move it down");
    }
    return MatrixFormat::edge_list;
}

}  // namespace semigrid::detail
