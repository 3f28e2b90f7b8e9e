// Every parser of ours behind one call, for libFuzzer and for the seeded mutations of the unit tests.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include <semigrid/primitives/parallel/grid.hpp>

namespace semigrid::test {

struct Reader {
    std::string name;
    std::vector<std::string> samples;  ///< good inputs to start from
    /// Gives a digest of what it read. Throws an Error for bad input, and anything else for a fault of ours.
    std::function<std::uint64_t(const Grid&, const std::string& path, const std::string& text)> read;
};

const std::vector<Reader>& readers();

}  // namespace semigrid::test
