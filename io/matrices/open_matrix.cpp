#include <semigrid/io/matrices/open_matrix.hpp>

#include <filesystem>
#include <fstream>

#include <semigrid/io/matrices/detail/format_detection.hpp>
#include <semigrid/io/matrices/detail/matrix_formats.hpp>
#include <semigrid/io/matrices/generators.hpp>

namespace semigrid {

std::unique_ptr<EntrySource> open_matrix(const Communicator& comm, const std::string& argument, Feedback feedback) {
    std::error_code ignored;
    if (is_generator_spec(argument) && !comm.broadcast(std::filesystem::exists(argument, ignored))) {
        return open_generator(comm, argument, std::move(feedback));
    }
    detail::TextFile file(comm, argument);
    if (!file.bytes().remark().empty()) feedback.warn(file.bytes().remark());
    const detail::FormatEvidence evidence = detail::examine(file);
    switch (detail::choose_format(evidence)) {
        case detail::MatrixFormat::boeing:
            return detail::open_boeing(std::move(file), *evidence.preamble.boeing_type_line, std::move(feedback));
        case detail::MatrixFormat::metis:
            return detail::open_metis(std::move(file), *evidence.summary, std::move(feedback));
        case detail::MatrixFormat::edge_list:
            return detail::open_edge_list(std::move(file), *evidence.preamble.table, *evidence.summary,
                                          std::move(feedback));
        default:
            return detail::open_market(std::move(file), std::move(feedback));
    }
}

bool is_hdf5_file(const Communicator& comm, const std::string& path) {
    std::string head(4, '\0');
    std::error_code ignored;
    if (comm.rank() == 0 && std::filesystem::is_regular_file(path, ignored))
        std::ifstream(path, std::ios::binary).read(head.data(), std::ssize(head));
    return comm.broadcast(head == "\x89HDF");
}

}  // namespace semigrid
