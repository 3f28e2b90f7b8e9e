#include <semigrid/io/open_matrix.hpp>

#include <filesystem>
#include <fstream>

#include <semigrid/io/generators.hpp>
#include <semigrid/io/matrix_market.hpp>

namespace semigrid {

std::unique_ptr<EntrySource> open_matrix(const Communicator& comm, const std::string& argument, Feedback feedback) {
    std::error_code ignored;
    if (is_generator_spec(argument) && !comm.broadcast(std::filesystem::exists(argument, ignored))) {
        return open_generator(comm, argument, std::move(feedback));
    }
    return open_matrix_market(comm, argument, std::move(feedback));
}

bool is_hdf5_file(const Communicator& comm, const std::string& path) {
    std::string head(4, '\0');
    std::error_code ignored;
    if (comm.rank() == 0 && std::filesystem::is_regular_file(path, ignored))
        std::ifstream(path, std::ios::binary).read(head.data(), std::ssize(head));
    return comm.broadcast(head == "\x89HDF");
}

}  // namespace semigrid
