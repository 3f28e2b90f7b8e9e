#include <semigrid/apps/cli/console.hpp>

#include <fmt/format.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <filesystem>

namespace semigrid::app {
namespace {

bool stderr_reaches_a_terminal() {
    const char* const terminal = std::getenv("TERM");
    if (terminal != nullptr && std::string_view(terminal) == "dumb") return false;
    if (isatty(STDERR_FILENO) != 0) return true;
    // mpirun relays standard error through a pipe, so it is mpirun's own that counts.
    std::error_code unknown;
    const auto target = [&](const std::string& process) {
        return std::filesystem::read_symlink("/proc/" + process + "/fd/2", unknown).string();
    };
    return std::getenv("OMPI_COMM_WORLD_RANK") != nullptr && target("self").starts_with("pipe:") &&
           target(std::to_string(getppid())).starts_with("/dev/pts/");
}

void put(const std::string& text) { std::fputs(text.c_str(), stderr); }

}  // namespace

Console::Console(bool speaks) : speaks_(speaks), on_terminal_(speaks && stderr_reaches_a_terminal()) {}

void Console::tell(std::string_view kind, std::string_view message) {
    clear_progress();
    if (speaks_) put(fmt::format("semigrid: {}: {}\n", kind, message));
}

void Console::progress(std::string_view activity, double fraction, std::string_view figure) {
    if (!on_terminal_) return;
    std::string line =
        fraction < 0 ? fmt::format("{}...", activity) : fmt::format("{} {:3.0f}%", activity, 100 * fraction);
    if (!figure.empty()) line += fmt::format(" (so far: {})", figure);
    if (line == shown_) return;
    shown_ = std::move(line);
    put("\r\033[K" + shown_);
}

void Console::clear_progress() {
    if (!shown_.empty()) put("\r\033[K");
    shown_.clear();
}

}  // namespace semigrid::app
