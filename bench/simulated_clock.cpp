// The clock of a simulated rank, which the counters read several times a round.
#include <simgrid/engine.h>
#include <xbt/config.h>

#include <algorithm>
#include <chrono>
#include <ctime>

namespace {

/// The simulator's time stands still between MPI calls, so this adds the real time since the rank first saw it so.
double seconds_with_computation() {
    using RealClock = std::chrono::steady_clock;
    static double simulated = -1;
    static RealClock::time_point first_seen;
    static double latest = 0;
    const RealClock::time_point real = RealClock::now();
    if (const double now = simgrid_get_clock(); now != simulated) {
        simulated = now;
        first_seen = real;
    }
    latest = std::max(latest, simulated + std::chrono::duration<double>(real - first_seen).count());
    return latest;
}

}  // namespace

/// SimGrid's own lets all other ranks run before it returns, so that this one then finds the caches cold.
extern "C" int smpi_clock_gettime(clockid_t /*clock*/, timespec* time) {
    static const bool computation_counts = sg_cfg_get_boolean("smpi/simulate-computation") != 0;
    const double seconds = computation_counts ? seconds_with_computation() : simgrid_get_clock();
    time->tv_sec = static_cast<time_t>(seconds);
    time->tv_nsec = static_cast<long>((seconds - static_cast<double>(time->tv_sec)) * 1e9);
    return 0;
}
