#include <semigrid/io/system_failure.hpp>

#include <fmt/format.h>

#include <cerrno>
#include <system_error>

namespace semigrid {

void throw_errno(const std::string& name, std::string_view action) {
    throw LocalError(fmt::format("{}: cannot {}: {}", name, action, std::generic_category().message(errno)));
}

}  // namespace semigrid
