#include <semigrid/apps/cli/command.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace semigrid::app {

Options Command::all_options() {
    Options own = options();
    if (std::ranges::count(own, "MATRIX", &Option::name) == 0) return own;
    const std::vector<std::string> formats = matrix_format_names();
    return own +
           Options{{"--input-format", &reading.format, "NAME",
                    fmt::format("Read MATRIX as this, whatever it looks like: {}", fmt::join(formats, ", ")), formats},
                   {"--renumber", &reading.renumber, "",
                    "Number an edge list's vertices in ascending order of their ids, leaving out unused ids"}};
}

}  // namespace semigrid::app
