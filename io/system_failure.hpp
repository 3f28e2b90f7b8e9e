#pragma once

#include <string>
#include <string_view>

#include <semigrid/primitives/model/types.hpp>

namespace semigrid {

/// Throws the LocalError "<name>: cannot <action>: <errno's text>". Call it right after the system call that failed.
[[noreturn]] void throw_errno(const std::string& name, std::string_view action);

}  // namespace semigrid
