#include <semigrid/io/matrices/detail/matlab_file.hpp>

namespace semigrid::detail {

ArrayMatrix matlab_5_matrix(const InputFile& file, std::string& /*variable*/) {
    throw LocalError(file.name() + ": this MATLAB file needs matio: install it (libmatio-dev) and rebuild semigrid");
}

}  // namespace semigrid::detail
