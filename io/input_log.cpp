#include <semigrid/io/input_log.hpp>

#include <sys/stat.h>

#include <utility>

namespace semigrid {
namespace {

InputLog* current_log = nullptr;

/// Nothing for a device or a pipe, which writing does not replace.
std::optional<std::pair<dev_t, ino_t>> identity_of_file(const std::string& path) {
    struct stat status {};
    if (stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
    return {{status.st_dev, status.st_ino}};
}

}  // namespace

InputLog::InputLog() : outer_(std::exchange(current_log, this)) {}

InputLog::~InputLog() { current_log = outer_; }

void InputLog::note(const std::string& path) {
    if (current_log == nullptr) return;
    const std::string name = path == "-" ? "/dev/stdin" : path;
    if (const auto file = identity_of_file(name)) current_log->names_.emplace(*file, name);
}

std::optional<std::string> InputLog::find(const std::string& path) const {
    const auto file = identity_of_file(path);
    const auto found = file ? names_.find(*file) : names_.end();
    return found == names_.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace semigrid
