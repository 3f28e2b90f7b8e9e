// The man page and the shell's completion, both made from the commands' own tables of options.
#pragma once

#include <semigrid/apps/cli/command.hpp>

namespace semigrid::app {

std::string man_page(const std::vector<std::unique_ptr<Command>>& commands);
std::string bash_completion(const std::vector<std::unique_ptr<Command>>& commands);

}  // namespace semigrid::app
