#pragma once

#include <sys/types.h>

#include <map>
#include <optional>
#include <string>

namespace semigrid {

/// While one lives, it records every file that this process's readers open, under whatever name they came to it, so
/// that no output need replace an input. Use it on the thread that calls the library.
class InputLog {
public:
    InputLog();
    InputLog(const InputLog&) = delete;
    InputLog& operator=(const InputLog&) = delete;
    ~InputLog();

    /// For the readers. "-" is standard input.
    static void note(const std::string& path);

    /// The name under which the file at `path` was opened, if it was.
    std::optional<std::string> find(const std::string& path) const;

private:
    std::map<std::pair<dev_t, ino_t>, std::string> names_;
    InputLog* outer_;
};

}  // namespace semigrid
