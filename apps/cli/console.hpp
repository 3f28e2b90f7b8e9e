#pragma once

#include <string>
#include <string_view>

namespace semigrid::app {

/// Standard error. Only rank 0 speaks, and it shows progress only on a terminal.
class Console {
public:
    explicit Console(bool speaks);
    Console(const Console&) = delete;
    Console& operator=(const Console&) = delete;
    ~Console() { clear_progress(); }

    /// `kind` is "error", "warning" or "note".
    void tell(std::string_view kind, std::string_view message);

    /// Replaces the progress line. A negative fraction shows none.
    void progress(std::string_view activity, double fraction, std::string_view figure);
    void clear_progress();
    bool shows_progress() const { return speaks_ && on_terminal_; }

private:
    bool speaks_;
    bool on_terminal_;
    std::string shown_;
};

}  // namespace semigrid::app
