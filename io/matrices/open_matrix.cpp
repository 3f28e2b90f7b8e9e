#include <semigrid/io/matrices/open_matrix.hpp>

#include <filesystem>
#include <fstream>

#include <semigrid/io/matrices/detail/matrix_formats.hpp>
#include <semigrid/io/matrices/generators.hpp>

namespace semigrid {

std::unique_ptr<EntrySource> open_matrix(const Communicator& comm, const std::string& argument, Feedback feedback) {
    std::error_code ignored;
    if (is_generator_spec(argument) && !comm.broadcast(std::filesystem::exists(argument, ignored))) {
        return open_generator(comm, argument, std::move(feedback));
    }
    detail::TextFile file(comm, argument);
    const detail::Preamble format = detail::read_preamble(file);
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
