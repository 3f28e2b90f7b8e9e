// The small languages inside option values. Each throws a UsageError that names `option`.
#pragma once

#include <string>
#include <vector>

#include <semigrid/algorithms/visualization/rasterize.hpp>

namespace semigrid::app {

/// "4GiB", "500MB", "64k" or plain bytes. kB, MB, GB and TB are powers of 1000; the other units are of 1024.
Index parse_bytes(const std::string& text, const std::string& option);

/// "FIRST:LAST", counting from 1 and including both; either may be left out.
Window parse_window(const std::string& text, const std::string& option);

/// "LOW:HIGH"; either may be left out.
ValueRange parse_range(const std::string& text, const std::string& option, bool inside);

/// Separated by commas.
std::vector<double> parse_numbers(const std::string& text, const std::string& option);
std::vector<Index> parse_counts(const std::string& text, const std::string& option);

/// "64x64x32", with from `least` to `most` sizes.
std::vector<Index> parse_sizes(const std::string& text, const std::string& option, std::size_t least, std::size_t most);

struct Plane {
    int axis;
    std::optional<Index> position;
};

/// "z=12", counting from 0, or an axis alone.
Plane parse_plane(const std::string& text, const std::string& option);

}  // namespace semigrid::app
