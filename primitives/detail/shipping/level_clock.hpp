#pragma once

#include <algorithm>
#include <array>

#include <semigrid/primitives/parallel/communicator.hpp>
#include <semigrid/primitives/parallel/counters.hpp>

namespace semigrid::detail {

/// Times the rounds of a sweep's levels, in nanoseconds. Networks differ tenfold, so no constant can stand for them.
class LevelClock {
public:
    /// `work` is the least that the vertices of those levels have taken.
    void end_levels(std::size_t count, double work) {
        const double now = 1e9 * wall_seconds();
        const double each = levels_ > 0 ? (now - last_end_ - work) / static_cast<double>(count) : 0;
        for (; count > 0; --count) recent_[levels_++ % recent_.size()] = each;
        last_end_ = now;
    }

    bool has_timed_enough() const { return levels_ > recent_.size(); }

    /// The median leaves out a rank's rare stalls, but not the waits that most levels have. The least median is that
    /// of narrow levels, where an error in the vertices' work matters least. Collective.
    double rounds_of_a_level(const Communicator& team) {
        auto times = recent_;
        std::ranges::nth_element(times, times.begin() + times.size() / 2);
        return least_median_ = std::min(least_median_, team.all_reduce<Max>(times[times.size() / 2]));
    }

private:
    std::size_t levels_ = 0;
    double last_end_ = 0;
    std::array<double, 16> recent_{};
    double least_median_ = Min::identity<double>();
};

}  // namespace semigrid::detail
