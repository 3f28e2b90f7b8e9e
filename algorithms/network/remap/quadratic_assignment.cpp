#include <semigrid/algorithms/network/remap/quadratic_assignment.hpp>

#include <algorithm>

#include <semigrid/algorithms/network/remap/detail/assignment/memetic_search.hpp>
#include <semigrid/algorithms/network/remap/detail/assignment/tabu_search.hpp>
#include <semigrid/primitives/parallel/counters.hpp>
#include <semigrid/primitives/parallel/machine.hpp>

namespace semigrid {
namespace {

bool has_square_matrices(const AssignmentProblem& problem) {
    const Index entries = Index{problem.size} * problem.size;
    return problem.size >= 0 && std::ssize(problem.flow) == entries && std::ssize(problem.distance) == entries;
}

}  // namespace

double AssignmentProblem::cost(const std::vector<int>& place) const {
    const auto is_place = [&](int k) { return k >= 0 && k < size; };
    if (!has_square_matrices(*this) || std::ssize(place) != size || !std::ranges::all_of(place, is_place))
        throw Error("the cost of an assignment needs two n x n matrices, and n places from 0 to n - 1");
    double sum = 0;
    for (int i = 0; i < size; ++i) {
        for (int j = 0; j < size; ++j) sum += flow[i * size + j] * distance[place[i] * size + place[j]];
    }
    return sum;
}

std::vector<int> solve_assignment(const Communicator& comm, const AssignmentProblem& problem,
                                  const SearchBudget& budget) {
    if (!has_square_matrices(problem) || problem.size > 8192)
        throw Error("an assignment problem needs two n x n matrices, with n at most 8192");
    require_memory(comm, detail::searches_at_once(comm, budget) * detail::TabuSearch::table_bytes(problem.size),
                   "the assignment problem");
    return detail::best_of_searches(comm, budget, wall_seconds(), 0, 1,
                                    [&](detail::Search& search) { return detail::memetic_search(problem, search); })
        .places;
}

}  // namespace semigrid
