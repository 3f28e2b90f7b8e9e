// What a file's first lines say that it is.
#pragma once

#include <cstdint>
#include <string>

#include <semigrid/io/text/detail/text_file.hpp>

namespace semigrid::detail {

enum class FileKind : std::uint8_t {
    unknown,  // as a table of numbers is
    foreign,  // known, but no input of the network commands
    binary,
    matrix_market,
    monitoring,
    routes,
    slurm_topology,
    yaml_topology,
    infiniband_topology,
};

struct Recognition {
    FileKind kind = FileKind::unknown;
    std::string description{};  // completes "this seems to be ..."
};

/// By the first 64 KiB. Collective over the file's ranks.
Recognition recognize(const TextFile& file);

}  // namespace semigrid::detail
