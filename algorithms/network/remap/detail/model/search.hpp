// What the randomized searches share: their random numbers, their clock, and running them side by side.
#pragma once

#include <string>
#include <vector>

#include <semigrid/algorithms/network/remap/search_budget.hpp>
#include <semigrid/primitives/parallel/communicator.hpp>
#include <semigrid/primitives/parallel/random.hpp>

namespace semigrid::detail {

/// One search's random numbers, and its part of the budget.
class Search {
public:
    /// It runs from the share `from` of the budget to the share `to`; the budget began at the time `started`.
    Search(const SearchBudget& budget, double started, double from, double to, int number, int count);

    std::uint64_t random() { return mix(state_++); }
    int below(std::size_t limit) { return static_cast<int>((random() >> 32) * limit >> 32); }
    std::vector<int> permutation(int size);

    /// Books `steps` more, and gives the share of this search's part that is spent.
    double spend(Index steps);

    /// Whether the time of the whole budget has passed, so that even what a result needs is to be done in haste.
    bool is_overdue() const;

    /// The same search, limited to the stretch from `from` to `to` of its part.
    Search stretch(double from, double to);

    int number() const { return number_; }
    int count() const { return count_; }

private:
    const SearchBudget* budget_;
    double started_;
    double from_;
    double to_;
    int number_;
    int count_;
    std::uint64_t state_;
    Index steps_ = 0;
};

struct Solution {
    double cost;
    std::vector<int> places;
};

/// How many searches this rank runs at once, and so holds in memory.
int searches_at_once(const Communicator& comm, const SearchBudget& budget);

/// Runs searches on all ranks and threads, and gives every rank the least costly result. Several threads call `run`
/// at once. Collective.
Solution best_of_searches(const Communicator& comm, const SearchBudget& budget, double started, double from, double to,
                          const std::function<Solution(Search&)>& run);

}  // namespace semigrid::detail
