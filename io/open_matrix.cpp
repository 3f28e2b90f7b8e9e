#include <semigrid/io/open_matrix.hpp>

#include <filesystem>
#include <fstream>

#include <semigrid/io/detail/fields.hpp>
#include <semigrid/io/detail/matrix_formats.hpp>
#include <semigrid/io/generators.hpp>

namespace semigrid {
namespace {

/// With neither, the Matrix Market reader takes the file, and says what is wrong if it is none.
struct Recognized {
    std::optional<Index> boeing_type_line;
    std::optional<detail::NumberTable> table;
};

/// Whether a heading puts the columns of an edge list in another order than from, to, weight.
bool names_other_order(const std::vector<std::string_view>& heading) {
    constexpr std::array<std::pair<std::string_view, std::size_t>, 8> places{
        {{"source", 0}, {"src", 0}, {"from", 0}, {"target", 1}, {"dst", 1}, {"to", 1}, {"weight", 2}, {"value", 2}}};
    int known = 0;
    bool misplaced = false;
    for (std::size_t k = 0; k < heading.size(); ++k) {
        for (const auto& [name, place] : places) {
            known += int{heading[k] == name};
            misplaced |= heading[k] == name && place != k;
        }
    }
    return misplaced && known >= 2 && heading.size() <= 4;
}

Recognized recognize(const detail::TextFile& file) {
    constexpr int most_titles = 8;
    Recognized found;
    detail::NumberTable table;
    detail::Fields fields;
    std::string previous;
    Index previous_number = 0;
    Index number = 0;
    int titles = 0;
    int lines_of_numbers = 0;
    std::optional<Index> first_numbers;
    bool market = false;
    detail::read_lines(
        file,
        [&](std::string_view whole) {
            ++number;
            const std::string line = detail::lower_case(whole.substr(0, 1024));
            market = line.find("%matrixmarket") != std::string::npos || line.find('\0') != std::string::npos;
            if (market) return false;
            table.undirected |= !first_numbers && line.starts_with("% sym ");
            table.bipartite |= !first_numbers && line.starts_with("% bip ");
            if (fields.split(line).empty()) return true;
            if (detail::starts_boeing_header(previous, line)) found.boeing_type_line = previous_number;
            previous = line;
            previous_number = number;
            const std::string_view first = fields.last().front();
            const bool numeric = detail::try_number(first.substr(0, first.find_first_of(",;"))).has_value();
            if (!numeric && !first_numbers) table.reordered_at = names_other_order(fields.last()) ? number : 0;
            if (numeric && !first_numbers) first_numbers = number;
            // A Boeing file has a title, which may start with a number, and a line of counts before its type.
            return !found.boeing_type_line && (numeric ? ++lines_of_numbers <= 3 : ++titles <= most_titles);
        },
        {}, detail::longest_graph_line);
    if (market || found.boeing_type_line || !first_numbers) return found;
    if (*first_numbers > 1)
        table.first =
            detail::read_lines(file, [&, k = Index{1}](std::string_view) mutable { return ++k < *first_numbers; });
    found.table = table;
    return found;
}

}  // namespace

std::unique_ptr<EntrySource> open_matrix(const Communicator& comm, const std::string& argument, Feedback feedback) {
    std::error_code ignored;
    if (is_generator_spec(argument) && !comm.broadcast(std::filesystem::exists(argument, ignored))) {
        return open_generator(comm, argument, std::move(feedback));
    }
    detail::TextFile file(comm, argument);
    Recognized format;
    agree(comm, [&] {
        if (comm.rank() == 0) format = recognize(file);
    });
    format = comm.broadcast(format);
    if (format.boeing_type_line)
        return detail::open_boeing(std::move(file), *format.boeing_type_line, std::move(feedback));
    if (format.table) return detail::open_graph(std::move(file), *format.table, std::move(feedback));
    return detail::open_market(std::move(file), std::move(feedback));
}

bool is_hdf5_file(const Communicator& comm, const std::string& path) {
    std::string head(4, '\0');
    std::error_code ignored;
    if (comm.rank() == 0 && std::filesystem::is_regular_file(path, ignored))
        std::ifstream(path, std::ios::binary).read(head.data(), std::ssize(head));
    return comm.broadcast(head == "\x89HDF");
}

}  // namespace semigrid
