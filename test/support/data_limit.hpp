// A lower limit on this process's memory, for the tests of what is refused before memory is taken.
#pragma once

#include <sys/resource.h>
#include <unistd.h>

#include <fstream>

#include <semigrid/test/support/helpers.hpp>

namespace semigrid::test {

/// Holds until the end of the scope.
class DataLimit {
public:
    explicit DataLimit(rlim_t bytes) {
        getrlimit(RLIMIT_DATA, &usual_);
        const rlimit lowered{std::min(bytes, usual_.rlim_cur), usual_.rlim_max};
        setrlimit(RLIMIT_DATA, &lowered);
    }
    DataLimit(const DataLimit&) = delete;
    DataLimit& operator=(const DataLimit&) = delete;
    ~DataLimit() { setrlimit(RLIMIT_DATA, &usual_); }

    /// Whether every rank could go on under such a limit. If not, the test is reported as skipped. Collective.
    static bool leaves_room(rlim_t bytes) {
        std::ifstream status("/proc/self/statm");
        std::array<rlim_t, 6> pages{};
        for (rlim_t& count : pages) status >> count;
        const bool has_room = !world().all_reduce<Or>(pages.back() * sysconf(_SC_PAGESIZE) > bytes / 2);
        if (!has_room) WARN("skipped: the process already holds too much memory to be limited, as under a sanitizer");
        return has_room;
    }

private:
    rlimit usual_{};
};

}  // namespace semigrid::test
