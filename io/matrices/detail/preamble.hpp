// Whether the first lines of a text file announce its format.
#pragma once

#include <optional>

#include <semigrid/io/text/detail/lines.hpp>

namespace semigrid::detail {

struct Preamble {
    std::optional<Index> boeing_type_line;
    bool has_market_banner = false;
    bool has_dimacs_problem_line = false;
    std::optional<Index> binary_line;
};

/// Collective.
Preamble read_preamble(const TextFile& file);

}  // namespace semigrid::detail
