#pragma once

#include <memory>
#include <string>
#include <vector>

#include <semigrid/apps/cli/command.hpp>

namespace semigrid::app {

/// A command with its options filled in, or else text to print, such as help.
struct Invocation {
    Command* command = nullptr;
    bool json = false;
    std::string text{};
};

/// Throws a UsageError.
Invocation parse_command_line(int argc, char** argv, const std::vector<std::unique_ptr<Command>>& commands);

}  // namespace semigrid::app
