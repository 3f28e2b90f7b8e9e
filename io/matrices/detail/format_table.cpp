#include <semigrid/io/matrices/detail/format_table.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <semigrid/io/detail/npy_header.hpp>
#include <semigrid/io/detail/unpack.hpp>
#include <semigrid/io/matrices/detail/foreign_formats.hpp>
#include <semigrid/io/matrices/detail/graphs/edge_list_file.hpp>
#include <semigrid/io/matrices/detail/matrix_formats.hpp>
#include <semigrid/io/matrices/detail/tables/table_shapes.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {
namespace {

using Source = std::unique_ptr<EntrySource>;

struct Request {
    FormatEvidence file;
    const ReadOptions& options;
    const Feedback& feedback;

    [[noreturn]] void refuse(std::string_view needed) const {
        throw Error(fmt::format("{}: to be read as {} it needs {}", file.bytes().name(), options.format, needed));
    }

    void warn_at(Index line, std::string_view guess) { feedback.warn(at_line(file.text(), line, guess)); }
};

/// The evidence that a format needs, from the cheapest on.
enum class Stage : std::uint8_t { signature, header, table };

struct MatrixFormat {
    std::string_view name;
    Stage stage;
    bool (*fits)(FormatEvidence&);
    Source (*open)(Request&);
};

Source open_market_or_nearly(Request& request) {
    FormatEvidence& file = request.file;
    const TableSummary* const table = file.preamble().has_market_banner ? nullptr : file.summary();
    const auto header = table != nullptr ? market_header_without_banner(*table) : std::nullopt;
    if (!header) return open_market(file.take_text(), request.feedback);
    return open_market(file.take_text(), *header, request.feedback);
}

Source open_dense(Request& request) {
    FormatEvidence& file = request.file;
    const TableSummary* const table = file.summary_if_made();
    if (table != nullptr && (table->first.width <= 5 || file.layout()->has_heading))
        request.warn_at(table->first.end.lines, "reading a dense table; if these are edges, give --input-format edges");
    const TableHead& head = file.head();
    return open_dense_table(file.take_text(), head, request.feedback);
}

Source open_edges(Request& request) {
    FormatEvidence& file = request.file;
    const EdgeLayout* const layout = file.layout();
    if (layout == nullptr) request.refuse("a table with two vertices on each line");
    const TableSummary* const table = layout->ends == std::array<Index, 2>{0, 1} ? file.summary_if_made() : nullptr;
    if (table != nullptr && !layout->has_heading) {
        if (const auto doubt = doubt_about_edges(*table)) request.warn_at(layout->first_line, *doubt);
    }
    return std::make_unique<EdgeList>(file.take_text(), *layout, table, request.options.renumber, request.feedback);
}

/// Within a stage, the first that fits is taken.
constexpr std::array<MatrixFormat, 12> matrix_formats{{
    {"petsc", Stage::signature,
     [](FormatEvidence& file) { return petsc_integer_bytes(file.bytes().head(), petsc_matrix_id) > 0; },
     [](Request& request) { return open_petsc(request.file.take_bytes(), request.feedback); }},
    {"npz", Stage::signature, [](FormatEvidence& file) { return is_numpy_archive(file.bytes().head()); },
     [](Request& request) { return open_npz(request.file.bytes(), request.feedback); }},
    {"npy", Stage::signature, [](FormatEvidence& file) { return file.bytes().head().starts_with(numpy_signature); },
     [](Request& request) { return open_npy(request.file.take_bytes(), request.feedback); }},
    {"matlab", Stage::signature,
     [](FormatEvidence& file) {
         return file.bytes().head().starts_with("MATLAB ") && file.bytes().head().find("MAT-file") < 16;
     },
     [](Request& request) { return open_matlab(request.file.bytes(), request.feedback); }},
    {"boeing", Stage::header, [](FormatEvidence& file) { return file.preamble().boeing_type_line.has_value(); },
     [](Request& request) {
         const auto type_line = request.file.preamble().boeing_type_line;
         if (!type_line) request.refuse("a line with its type and sizes, such as 'RUA 3 3 4', above one of formats");
         return open_boeing(request.file.take_text(), *type_line, request.feedback);
     }},
    {"dimacs", Stage::header, [](FormatEvidence& file) { return file.preamble().has_dimacs_problem_line; },
     [](Request& request) { return open_dimacs(request.file.take_text(), request.feedback); }},
    {"market", Stage::header, is_market_or_nearly, open_market_or_nearly},
    {"hypre", Stage::table, is_hypre,
     [](Request& request) { return open_hypre(request.file.take_text(), request.feedback); }},
    {"metis", Stage::table, is_metis,
     [](Request& request) {
         const TableSummary* const table = request.file.summary();
         if (table == nullptr) request.refuse("lines of numbers");
         return open_metis(request.file.take_text(), *table, request.feedback);
     }},
    {"dense", Stage::table, is_dense, open_dense},
    {"edges", Stage::table, is_edge_list, open_edges},
    {"names", Stage::table, [](FormatEvidence&) { return false; }, open_edges},
}};

/// Before each stage, a file is refused if it seems to be of a kind that is not read.
const MatrixFormat& choose_format(FormatEvidence& file) {
    for (const Stage stage : {Stage::signature, Stage::header, Stage::table}) {
        if (stage == Stage::header) refuse_foreign_signatures(file);
        if (stage == Stage::table) refuse_foreign_text(file);
        for (const MatrixFormat& format : matrix_formats) {
            if (format.stage == stage && format.fits(file)) return format;
        }
    }
    refuse_unknown_table(file);
}

}  // namespace

std::vector<std::string> format_names() {
    std::vector<std::string> names(matrix_formats.size());
    std::ranges::transform(matrix_formats, names.begin(), &MatrixFormat::name);
    std::ranges::sort(names);
    return names;
}

Source open_matrix_file(InputFile file, const ReadOptions& options, const Feedback& feedback) {
    const auto* const named = std::ranges::find(matrix_formats, options.format, &MatrixFormat::name);
    if (!options.format.empty() && named == matrix_formats.end())
        throw Error(
            fmt::format("the format {} is not one of {}", in_quotes(options.format), fmt::join(format_names(), ", ")));
    if (!file.remark().empty()) feedback.warn(file.remark());
    Request request{{std::move(file), options.format == "names"}, options, feedback};
    return (options.format.empty() ? choose_format(request.file) : *named).open(request);
}

}  // namespace semigrid::detail
