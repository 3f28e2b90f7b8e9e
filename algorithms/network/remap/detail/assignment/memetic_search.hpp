#pragma once

#include <semigrid/algorithms/network/remap/detail/model/search.hpp>
#include <semigrid/algorithms/network/remap/quadratic_assignment.hpp>

namespace semigrid::detail {

/// A genetic search whose every child is improved by tabu search. It runs until the search's budget is spent.
Solution memetic_search(const AssignmentProblem& problem, Search& search);

}  // namespace semigrid::detail
