// Searches count their work instead of reading a clock, so that a result depends on no machine and on no thread.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include <semigrid/algorithms/ordering/detail/serial/lists.hpp>
#include <semigrid/primitives/parallel/random.hpp>
#include <semigrid/primitives/parallel/threads.hpp>

namespace semigrid::detail {

/// The same numbers on every platform, which the standard's distributions do not promise.
class RandomNumbers {
public:
    explicit RandomNumbers(std::uint64_t seed) : state_(mix(seed)) {}

    std::uint64_t next() { return mix(++state_); }
    Slot below(Slot limit) { return static_cast<Slot>((next() >> 32) * static_cast<std::uint64_t>(limit) >> 32); }
    double fraction() { return static_cast<double>(next() >> 11) * 0x1p-53; }

    /// From 2^lowest up to 2^(highest + 1), with each power of two as likely.
    double magnitude(int lowest, int highest) {
        const int exponent = lowest + below(highest - lowest + 1);
        return std::ldexp(1 + fraction(), exponent);
    }

private:
    std::uint64_t state_;
};

/// One line of a search, and the best order that it has found.
struct Trial {
    RandomNumbers random;
    Order order{};
    std::pair<Index, Index> cost{};  // the objective, and what breaks its ties
    Index work = 0;                  // roughly in nanoseconds

    bool has_work_until(Index until) const {
        throw_if_stopped();
        return work < until;
    }
};

/// Successive halving: improve(trial, until) works on each trial, the better half go on, and so each round can spend
/// twice as much on a trial as the one before. Gives the winners, best first.
template <class Improve>
std::vector<Trial> best_of_tournament(std::vector<Trial> trials, Index work, Improve improve, std::size_t winners = 1) {
    const int rounds = std::max(1, static_cast<int>(std::bit_width((trials.size() - 1) / winners)));
    const int threads = threads_for(static_cast<std::size_t>(std::max<Index>(work, 0)), std::size_t{1} << 20);
    for (int round = 0; round < rounds; ++round) {
        const Index share = work / rounds / std::ssize(trials);
        parallel_tasks(trials.size(), threads, [&](std::size_t k, int) { improve(trials[k], trials[k].work + share); });
        std::ranges::stable_sort(trials, {}, &Trial::cost);
        const std::size_t going_on = std::min(trials.size(), std::max(winners, (trials.size() + 1) / 2));
        trials.erase(trials.begin() + static_cast<std::ptrdiff_t>(going_on), trials.end());
    }
    return trials;
}

}  // namespace semigrid::detail
