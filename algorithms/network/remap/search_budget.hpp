#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include <semigrid/primitives/model/types.hpp>

namespace semigrid {

/// How long a randomized search runs. By time, every thread of every rank runs a search of its own, and the best
/// counts. By steps there are four searches whatever the ranks and threads, so that a seed repeats exactly.
struct SearchBudget {
    double seconds = 10;
    std::optional<Index> steps{};  ///< if given, the time does not count
    std::uint64_t seed = 1;
    /// Called now and then on each rank's calling thread, with the share of the budget that is spent. It must
    /// not communicate, since the ranks call it at different times. What it throws becomes an Error on all ranks.
    std::function<void(double)> progress = [](double) {};
};

}  // namespace semigrid
