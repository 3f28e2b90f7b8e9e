#include <semigrid/io/matrices/detail/format_table.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <semigrid/io/detail/npy_header.hpp>
#include <semigrid/io/detail/unpack.hpp>
#include <semigrid/io/matrices/detail/graphs/edge_list_file.hpp>
#include <semigrid/io/matrices/detail/matrix_formats.hpp>
#include <semigrid/io/matrices/detail/tables/table_shapes.hpp>
#include <semigrid/io/tables/detail/remarks.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {
namespace {

using Source = std::unique_ptr<EntrySource>;

struct Request {
    FormatEvidence file;
    const ReadOptions& options;
    const Feedback& feedback;

    bool is_asked_for() const { return !options.format.empty(); }

    [[noreturn]] void refuse(std::string_view needed) const {
        throw Error(fmt::format("{}: to be read as {} it needs {}", file.bytes().name(), options.format, needed));
    }
};

/// The evidence that a format needs, from the cheapest on.
enum class Stage : std::uint8_t { header, table };

struct MatrixFormat {
    std::string_view name;
    Stage stage;
    bool (*fits)(FormatEvidence&);
    Source (*open)(Request&);
};

Source open_market_or_nearly(Request& request) {
    FormatEvidence& file = request.file;
    const TableSummary* const table = file.preamble().has_market_banner ? nullptr : file.summary();
    auto header = table != nullptr ? market_header_without_banner(*table) : std::nullopt;
    if (!header) return open_market(file.take_text(), request.feedback);
    if (header->shape.rows == header->shape.columns &&
        says_undirected(file.text(), *file.table(), "market", request.is_asked_for()))
        header->shape.symmetry = Symmetry::symmetric;
    return open_market(file.take_text(), *header, request.feedback);
}

const Table& table_of(Request& request) {
    FormatEvidence& file = request.file;
    if (const Table* const table = file.table()) return *table;
    const std::vector<TableRow>& rows = file.head().rows;
    if (rows.empty())
        throw Error(file.text().name() + ": the file is empty of data: it has only comments and blank lines");
    throw Error(at_line(file.text(), rows.front().line,
                        "this is no matrix file that semigrid knows: it has no banner, and its lines make no table "
                        "with two vertices on each"));
}

Source open_dense(Request& request) {
    FormatEvidence& file = request.file;
    const TableHead& head = file.head();
    if (request.is_asked_for() || row_of_labels(head))
        return open_dense_table(file.take_text(), head, request.feedback);
    const Table& table = table_of(request);
    return open_presumed_dense_table(file.take_text(), head, table, request.feedback);
}

bool is_dense(FormatEvidence& file) {
    if (row_of_labels(file.head())) return true;
    const Table* const table = file.table();
    return table != nullptr && !read_comments(*table).is_konect && is_table_of_values(file.text(), *table, edge_list);
}

Source open_edges(Request& request) {
    FormatEvidence& file = request.file;
    if (!request.is_asked_for() && request.options.columns.empty()) refuse_header_of_counts(file);
    EdgeLayout layout = edge_layout(file.text(), table_of(request), request.options);
    const TableSummary* const summary =
        layout.columns.ends == std::array<Index, 2>{0, 1} ? file.summary_if_made() : nullptr;
    return std::make_unique<EdgeList>(file.take_text(), std::move(layout), summary, request.options, request.feedback);
}

/// Within a stage, the first that fits is taken.
constexpr std::array<MatrixFormat, 12> matrix_formats{{
    {"petsc", Stage::header,
     [](FormatEvidence& file) { return petsc_integer_bytes(file.bytes().head(), petsc_matrix_id) > 0; },
     [](Request& request) { return open_petsc(request.file.take_bytes(), request.options.dataset, request.feedback); }},
    {"npz", Stage::header, [](FormatEvidence& file) { return is_numpy_archive(file.bytes().head()); },
     [](Request& request) { return open_npz(request.file.bytes(), request.feedback); }},
    {"npy", Stage::header, [](FormatEvidence& file) { return file.bytes().head().starts_with(numpy_signature); },
     [](Request& request) { return open_npy(request.file.take_bytes(), request.is_asked_for(), request.feedback); }},
    {"matlab", Stage::header,
     [](FormatEvidence& file) {
         return file.bytes().head().starts_with("MATLAB ") && file.bytes().head().find("MAT-file") < 16;
     },
     [](Request& request) { return open_matlab(request.file.bytes(), request.options.dataset, request.feedback); }},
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
     [](Request& request) { return open_hypre(request.file.take_text(), request.is_asked_for(), request.feedback); }},
    {"metis", Stage::table, is_metis,
     [](Request& request) {
         const TableSummary* const table = request.file.summary();
         if (table == nullptr) request.refuse("lines of numbers");
         return open_metis(request.file.take_text(), *table, request.feedback);
     }},
    {"dense", Stage::table, is_dense, open_dense},
    {"edges", Stage::table, [](FormatEvidence&) { return true; }, open_edges},
    {"names", Stage::table, [](FormatEvidence&) { return false; }, open_edges},
}};

const MatrixFormat& choose_format(FormatEvidence& file, const ReadOptions& options) {
    const auto* found = std::ranges::find_if(
        matrix_formats, [&](const MatrixFormat& format) { return format.stage == Stage::header && format.fits(file); });
    if (found != matrix_formats.end()) return *found;
    refuse_foreign_file(file);
    return *std::ranges::find_if(matrix_formats, [&](const MatrixFormat& format) {
        if (!options.columns.empty()) return format.name == "edges";
        return format.stage == Stage::table && !(options.renumber && format.name == "dense") && format.fits(file);
    });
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
    Request request{{std::move(file), options.columns}, options, feedback};
    const MatrixFormat& format = request.is_asked_for() ? *named : choose_format(request.file, options);
    const auto refuse = [&](std::string_view cause) {
        throw Error(fmt::format("{}: {}", request.file.bytes().name(), cause));
    };
    if (!options.columns.empty() && format.open != open_edges)
        refuse("this is no edge list, so --columns does not apply");
    if (!options.dataset.empty() && format.name != "matlab" && format.name != "petsc")
        refuse("it holds no matrix named " + in_quotes(options.dataset));
    return format.open(request);
}

}  // namespace semigrid::detail
