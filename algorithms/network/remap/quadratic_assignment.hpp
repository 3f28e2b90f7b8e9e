// The dense quadratic assignment problem, by a memetic search whose local step is Taillard's robust tabu search.
#pragma once

#include <vector>

#include <semigrid/algorithms/network/remap/search_budget.hpp>
#include <semigrid/primitives/parallel/communicator.hpp>

namespace semigrid {

/// Two n x n matrices by rows. Neither need be symmetric.
struct AssignmentProblem {
    int size = 0;
    std::vector<double> flow{};
    std::vector<double> distance{};

    /// The sum of flow(i, j) × distance(place[i], place[j]). Throws unless each item has a place from 0 to n - 1.
    double cost(const std::vector<int>& place) const;
};

/// Each item's place. A step is one pair of items looked at. Throws if n is above 8,192, a matrix is not n x n, or the
/// searches' tables would not fit in memory. Collective.
std::vector<int> solve_assignment(const Communicator& comm, const AssignmentProblem& problem,
                                  const SearchBudget& budget);

}  // namespace semigrid
