#include <semigrid/algorithms/network/remap/quadratic_assignment.hpp>

#include <algorithm>

#include <semigrid/algorithms/network/remap/detail/memetic_search.hpp>
#include <semigrid/primitives/parallel/counters.hpp>

namespace semigrid {

double AssignmentProblem::cost(const std::vector<int>& place) const {
    double sum = 0;
    for (int i = 0; i < size; ++i) {
        for (int j = 0; j < size; ++j) sum += flow[i * size + j] * distance[place[i] * size + place[j]];
    }
    return sum;
}

std::vector<int> solve_assignment(const Communicator& comm, const AssignmentProblem& problem,
                                  const SearchBudget& budget) {
    const auto entries = static_cast<std::size_t>(problem.size) * static_cast<std::size_t>(problem.size);
    if (problem.size < 0 || problem.size > 8192 || problem.flow.size() != entries ||
        problem.distance.size() != entries) {
        throw Error("an assignment problem needs two n x n matrices, with n at most 8192");
    }
    return detail::best_of_searches(comm, budget, wall_seconds(), 0, 1,
                                    [&](detail::Search& search) { return detail::memetic_search(problem, search); })
        .places;
}

}  // namespace semigrid
