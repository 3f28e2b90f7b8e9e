#include <semigrid/apps/cli/command.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <semigrid/io/text/strings.hpp>

namespace semigrid::app {

Options Command::all_options() {
    Options own = options();
    if (std::ranges::count(own, "MATRIX", &Option::name) == 0) return own;
    const std::vector<std::string> formats = matrix_format_names();
    return own +
           Options{{"--input-format", &reading_.format, "NAME",
                    fmt::format("Read MATRIX as this, whatever it looks like: {}", fmt::join(formats, ", ")), formats},
                   {"--renumber", &reading_.renumber, "",
                    "Number an edge list's vertices in ascending order of their ids, leaving out unused ids"},
                   {"--keep-ids", &reading_.keep_ids, "", "Take its ids as the rows, even if most are unused"},
                   {"--columns", &columns_, "A,B[,C]",
                    "A table's source, target and weight: by heading, or by number from 1"},
                   {"--dataset", &reading_.dataset, "NAME", "Which of a file's several matrices to read"}};
}

ReadOptions Command::reading() const {
    ReadOptions options = reading_;
    if (columns_) options.columns = split(*columns_, ',');
    return options;
}

}  // namespace semigrid::app
