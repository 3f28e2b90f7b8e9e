#include <semigrid/io/open_matrix.hpp>

#include <filesystem>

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

}  // namespace semigrid
