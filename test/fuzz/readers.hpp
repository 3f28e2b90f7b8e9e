// Every parser of ours behind one call, for libFuzzer and for the seeded mutations of the unit tests.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include <semigrid/primitives/parallel/grid.hpp>
#include <semigrid/primitives/parallel/random.hpp>

namespace semigrid::test {

struct Reader {
    std::string name;
    std::vector<std::string> samples;  ///< good inputs to start from
    /// Gives a digest of what it read. Throws an Error for bad input, and anything else for a fault of ours.
    std::function<std::uint64_t(const Grid&, const std::string& path, const std::string& text)> read;
};

std::vector<Reader> matrix_readers();
std::vector<Reader> network_readers();
std::vector<Reader> field_readers();
std::vector<Reader> option_readers();

/// All of the above.
const std::vector<Reader>& readers();

using Path = const std::string&;

template <class Numbers>
std::uint64_t digest_of(const Numbers& numbers) {
    std::uint64_t sum = 0;
    for (const auto number : numbers) sum = mix(sum, number);
    return sum;
}

}  // namespace semigrid::test
