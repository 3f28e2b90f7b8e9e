#pragma once

#include <span>
#include <string_view>

namespace semigrid::app {

/// A file that the build has put in the program, named as "explorer/main.js".
struct Asset {
    std::string_view name;
    std::string_view text;
};

std::span<const Asset> assets();

}  // namespace semigrid::app
