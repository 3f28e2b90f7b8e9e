#include <semigrid/io/matrices/detail/foreign_formats.hpp>

#include <fmt/format.h>

#include <semigrid/io/matrices/detail/matrix_formats.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {
namespace {

struct ForeignKind {
    std::string_view start;
    std::string_view what;
    std::string_view remedy = "save it as an edge list, or in Matrix Market format";
};

std::string describe(const ForeignKind& kind) { return fmt::format("this is {}: {}", kind.what, kind.remedy); }

/// The start is that of a line near the top, in lower case and without blanks.
std::optional<std::pair<Index, std::string>> kind_by_first_lines(const TableHead& head) {
    static constexpr std::array<ForeignKind, 17> kinds{{
        {"versionhttps://git-lfs", "a Git LFS pointer, not the matrix", "run `git lfs pull`"},
        {"<!doctypehtml", "a web page, not a matrix", "download the file itself"},
        {"<html", "a web page, not a matrix", "download the file itself"},
        {"<?xml", "XML, such as GraphML or GEXF"},
        {"<graphml", "GraphML"},
        {"<gexf", "GEXF"},
        {"*vertices", "a Pajek network"},
        {"*network", "a Pajek network"},
        {"graph[", "GML"},
        {"creator\"", "GML"},
        {"{\"", "JSON"},
        {"nodedef>", "a GDF graph"},
        {"dln=", "a UCINET DL file"},
        {"adjacencygraph", "a graph in the format of PBBS and Ligra"},
        {"$meshformat", "a Gmsh mesh, not a matrix", "assemble its matrix first"},
        {"matobject:", "PETSc's text view of a matrix", "write it with a binary viewer"},
        {"@relation", "an ARFF data set"},
    }};
    for (const TableRow& row : std::span(head.rows).first(std::min<std::size_t>(head.rows.size(), 2))) {
        if (is_number(row.cell(0))) break;
        std::string line = lower_case(row.text);
        std::erase_if(line, [](char c) { return c == ' ' || c == '\t' || c == '\r'; });
        for (const ForeignKind& kind : kinds) {
            if (line.starts_with(kind.start)) return {{row.line, describe(kind)}};
        }
        if (line == "[" && &row != &head.rows.front()) return {{row.line, describe({"", "GML"})}};
        if (line == "{" || line == "[" || line.starts_with("[{") || line.starts_with("[["))
            return {{row.line, describe({"", "JSON, or an array as a program prints it"})}};
        if (line.find("graph") < line.find('{') && line.ends_with('{'))
            return {{row.line, describe({"", "a Graphviz graph"})}};
    }
    return std::nullopt;
}

std::optional<std::pair<Index, std::string>> foreign_text(FormatEvidence& file) {
    if (const auto line = file.preamble().binary_line)
        return {{*line, "the file is binary here, and of no kind that semigrid knows"}};
    if (auto found = kind_by_first_lines(file.head())) return found;
    const EdgeLayout* const layout = file.layout();
    if (layout == nullptr) return std::nullopt;
    const auto at_start = [&](const ForeignKind& kind) { return std::pair(layout->first_line, describe(kind)); };
    if (layout->comments.dynamic)
        return at_start(
            {"", "a dynamic KONECT network, in which a line may remove an edge", "list the edges that remain"});
    if (layout->has_heading || !layout->has_only_numbers) return std::nullopt;
    if (file.has_extension(".hgr") || file.has_extension(".hmetis"))
        return at_start({"", "a hypergraph in hMETIS's format, by its name", "save its incidence matrix instead"});
    if (file.has_extension(".mtx") && layout->width == 5) {
        return at_start(
            {"", "a matrix as Abaqus writes it, by node and degree of freedom", "export it with FORMAT=COORDINATE"});
    }
    return std::nullopt;
}

}  // namespace

void refuse_foreign_signatures(const FormatEvidence& file) {
    using namespace std::string_view_literals;
    static constexpr std::array<ForeignKind, 10> kinds{{
        {"\x89HDF", "an HDF5 file", "only `spy` reads one, and only if `vismat` wrote it"},
        {"CDF\x01", "a NetCDF file"},
        {"CDF\x02", "a NetCDF file"},
        {"\x89PNG", "a picture, not a matrix", "give the file that it was drawn from"},
        {"%PDF-", "a PDF document, not a matrix", "give the matrix's own file"},
        {"PAR1", "a Parquet table", "save it as CSV"},
        {"\xd0\xcf\x11\xe0", "an Excel workbook", "save the sheet as CSV"},
        {"7z\xbc\xaf", "a 7-Zip archive", "unpack it"},
        {"Rar!\x1a", "a RAR archive", "unpack it"},
        {"X\n\0\0\0"sv, "an R object"},
    }};
    const std::string& head = file.bytes().head();
    const auto refuse = [&](const ForeignKind& kind) { throw Error(file.bytes().name() + ": " + describe(kind)); };
    for (const ForeignKind& kind : kinds) {
        if (head.starts_with(kind.start)) refuse(kind);
    }
    if (head.size() > 1 && head[0] == '\x80' && head[1] >= 2 && head[1] <= 5)
        refuse({"", "a Python pickle", "save the matrix with scipy.sparse.save_npz"});
    if (petsc_integer_bytes(head, petsc_vector_id) > 0)
        refuse({"", "a PETSc vector, not a matrix", "a file that holds both must start with the matrix"});
}

bool has_foreign_start(FormatEvidence& file) { return foreign_text(file).has_value(); }

void refuse_foreign_text(FormatEvidence& file) {
    if (const auto found = foreign_text(file)) throw Error(at_line(file.text(), found->first, found->second));
}

}  // namespace semigrid::detail
