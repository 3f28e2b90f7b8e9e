#include <semigrid/algorithms/network/remap/detail/assignment/memetic_search.hpp>

#include <algorithm>

#include <semigrid/algorithms/network/remap/detail/assignment/tabu_search.hpp>

namespace semigrid::detail {
namespace {

/// Each item takes one parent's place if that is still free, and the rest take what is left at random.
std::vector<int> crossover(const std::vector<int>& mother, const std::vector<int>& father, Search& search) {
    const int n = static_cast<int>(mother.size());
    std::vector<int> child(mother.size(), -1);
    std::vector<bool> taken(mother.size());
    for (const int item : search.permutation(n)) {
        const int place = search.below(2) == 0 ? mother[item] : father[item];
        if (taken[place]) continue;
        child[item] = place;
        taken[place] = true;
    }
    auto unplaced = child.begin();
    for (const int place : search.permutation(n)) {
        if (taken[place]) continue;
        unplaced = std::find(unplaced, child.end(), -1);
        *unplaced = place;
    }
    return child;
}

}  // namespace

Solution memetic_search(const AssignmentProblem& problem, Search& search) {
    constexpr std::size_t population_size = 10;
    const int n = problem.size;
    TabuSearch tabu(problem, search);
    // Children get longer to improve as the population settles.
    const auto improved = [&](std::vector<int> place, Index effort) {
        return tabu.improve(std::move(place), effort * n);
    };
    std::vector<Solution> population{improved(search.permutation(n), 2)};
    const auto by_cost = [](const Solution& a, const Solution& b) { return a.cost < b.cost; };
    for (Index generation = 0; n > 1 && search.spend(1) < 1; ++generation) {
        if (population.size() < population_size) {
            population.push_back(improved(search.permutation(n), 2));
            continue;
        }
        const std::vector<int> parents = search.permutation(population_size);
        std::vector<int> genes = crossover(population[parents[0]].places, population[parents[1]].places, search);
        for (int swaps = search.below(n / 8 + 2); swaps > 0; --swaps) {
            const int first = search.below(n);
            std::swap(genes[first], genes[search.below(n)]);
        }
        Solution child = improved(std::move(genes), std::min<Index>(2 + generation / 4, 200));
        const auto worst = std::max_element(population.begin(), population.end(), by_cost);
        const bool is_new =
            std::none_of(population.begin(), population.end(), [&](const Solution& s) { return s.cost == child.cost; });
        if (is_new && child.cost < worst->cost) *worst = std::move(child);
    }
    return *std::min_element(population.begin(), population.end(), by_cost);
}

}  // namespace semigrid::detail
