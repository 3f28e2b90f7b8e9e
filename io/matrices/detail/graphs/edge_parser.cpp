#include <semigrid/io/matrices/detail/graphs/edge_parser.hpp>

#include <fmt/format.h>

#include <charconv>

#include <semigrid/io/matrices/detail/tables/table_summary.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {
namespace {

/// Nothing unless it is plainly a positive integer, as most cells are.
std::optional<Number> plain_integer(std::string_view cell) {
    Index whole = 0;
    if (std::from_chars(cell.begin(), cell.end(), whole).ptr != cell.end() || whole <= 0) return std::nullopt;
    return Number{static_cast<double>(whole), whole};
}

}  // namespace

Index EdgeParser::id_of(const Number& number) const {
    if (number.integer && (takes_any_integer_ || (*number.integer >= 0 && *number.integer <= largest_vertex)))
        return *number.integer;
    const char* const remedy = number.integer ? "give --renumber"
                               : number.value == std::trunc(number.value)
                                   ? "give --input-format names"
                                   : "for a table of values, give --input-format dense";
    throw BadLine(fmt::format("a vertex of an edge list is a whole number from 0 to under 2^62, not {}; {}",
                              number.value, remedy));
}

bool EdgeParser::read_numbers(std::string_view line) {
    if (cells_.is_heading(line)) return false;
    const auto& numbers = numbers_.read(line);
    if (numbers.empty()) return false;
    if (std::ssize(numbers) != layout_->table.width) cells_.refuse_width(line, std::ssize(numbers));
    const Columns& columns = layout_->columns;
    ids = {id_of(numbers[columns.ends[0]]), id_of(numbers[columns.ends[1]])};
    if (columns.value) weight = numbers[*columns.value].value;
    return true;
}

bool EdgeParser::read_cells(std::string_view line) {
    const EdgeLayout& layout = *layout_;
    const Columns& columns = layout.columns;
    const auto cells = cells_.split(line);
    if (cells.empty()) return false;
    if (const auto id = columns.row_number; id && !cells[*id].empty() && !is_meant_as_number(cells[*id]))
        throw BadLine(fmt::format("the edge id {} is not a number, as the others are", in_quotes(cells[*id])));
    if (layout.kind && *layout.kind < std::ssize(cells) &&
        lower_case(cells[*layout.kind]) != lower_case(layout.table.rows[0].cell(*layout.kind)))
        throw BadLine("some edges are directed and some are not; list the undirected ones both ways, as directed");
    for (const int k : {0, 1}) {
        names[k] = cells[columns.ends[k]];
        if (names[k].empty()) throw BadLine(fmt::format("the {} is missing", k == 0 ? "source" : "target"));
        if (layout.has_names) continue;
        std::optional<Number> number = plain_integer(names[k]);
        if (!number) number = try_number(names[k]);
        if (!number) {
            throw BadLine(
                fmt::format("the vertex {} is not a number; if the vertices are names, give --input-format names, and "
                            "if this line is a title, put a # before it",
                            in_quotes(names[k])));
        }
        ids[k] = id_of(*number);
    }
    weight.reset();
    if (columns.value) {
        weight = parse_number(cells[*columns.value], "the weight").value;
    } else if (const auto value = attribute_in(cells_.attributes(), "weight")) {
        weight = parse_number(*value, "the weight").value;
    }
    return true;
}

bool EdgeParser::may_be_an_edge(std::string_view comment) {
    if (comment.size() < 2 || (comment[0] != '#' && comment[0] != '%')) return false;
    if (std::string_view(" \t#%").find(comment[1]) != std::string_view::npos) return false;
    bool fits = false;
    failure_of([&] { fits = read_cells(comment.substr(1)); });
    return fits;
}

}  // namespace semigrid::detail
