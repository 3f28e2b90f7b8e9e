// What a piece of work has cost all the ranks: the report of `semigrid rcm --json`, for any algorithm.
#pragma once

#include <functional>
#include <string>
#include <variant>
#include <vector>

#include <semigrid/primitives/parallel/communicator.hpp>
#include <semigrid/primitives/parallel/counters.hpp>

namespace semigrid {

/// One primitive's counters over the ranks.
struct PrimitiveCost {
    Counter greatest;  ///< each figure of the rank that has most
    Counter sum;

    /// By their names in a report.
    std::vector<std::pair<std::string, std::variant<Index, double>>> figures() const;
};

/// In the order of `primitive_names`.
using PrimitiveCosts = std::array<PrimitiveCost, primitive_names.size()>;

/// From each rank's counters. Collective.
PrimitiveCosts costs_over(const Communicator& comm, const Counters& mine);

/// The same on every rank.
struct Measurement {
    double seconds = 0;  ///< until the last rank was done
    int ranks = 1;
    int threads = 1;                  ///< of each rank
    Index max_rank_memory_bytes = 0;  ///< the highest peak of resident memory since the program began
    PrimitiveCosts primitives{};

    const PrimitiveCost& operator[](Primitive primitive) const {
        return primitives[static_cast<std::size_t>(primitive)];
    }

    /// One object, which semigrid-scaling reads. Print it on one rank.
    std::string json() const;
};

/// Runs `work` once all ranks are there. The calling thread's own counters go on counting. Collective.
Measurement measure(const Communicator& comm, const std::function<void()>& work);

/// Of any rank. Collective.
Index peak_memory_bytes(const Communicator& comm);

}  // namespace semigrid
