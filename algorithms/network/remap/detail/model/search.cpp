#include <semigrid/algorithms/network/remap/detail/model/search.hpp>

#include <semigrid/primitives/parallel/counters.hpp>
#include <semigrid/primitives/parallel/threads.hpp>

namespace semigrid::detail {
namespace {

constexpr int repeatable_searches = 4;

int searches_on_this_rank(const Communicator& comm, const SearchBudget& budget) {
    if (!budget.steps) return max_threads();
    return part_begin(repeatable_searches, comm.rank() + 1, comm.size()) -
           part_begin(repeatable_searches, comm.rank(), comm.size());
}

}  // namespace

Search::Search(const SearchBudget& budget, double started, double from, double to, int number, int count)
    : budget_(&budget),
      started_(started),
      from_(from),
      to_(to),
      number_(number),
      count_(count),
      state_(mix(mix(budget.seed, number), static_cast<std::uint64_t>(from * 1e9))) {}

std::vector<int> Search::permutation(int size) {
    std::vector<int> order(static_cast<std::size_t>(size));
    for (int k = 0; k < size; ++k) {
        order[k] = k;
        std::swap(order[k], order[below(k + 1)]);
    }
    return order;
}

double Search::spend(Index steps) {
    steps_ += steps;
    const double whole =
        budget_->steps ? from_ + static_cast<double>(steps_) / std::max(static_cast<double>(*budget_->steps), 1e-9)
                       : (wall_seconds() - started_) / std::max(budget_->seconds, 1e-9);
    if (omp_get_thread_num() == 0) budget_->progress(std::min(whole, 1.0));
    return std::max(0.0, (whole - from_) / (to_ - from_));
}

bool Search::is_overdue() const {
    constexpr double a_moment = 0.2;  // a small job gets its first placement under any limit
    return !budget_->steps && wall_seconds() - started_ >= std::max(budget_->seconds, a_moment);
}

Search Search::stretch(double from, double to) {
    Search part(*budget_, started_, from_ + from * (to_ - from_), from_ + to * (to_ - from_), number_, count_);
    part.state_ = random();
    return part;
}

int searches_at_once(const Communicator& comm, const SearchBudget& budget) {
    return std::min(searches_on_this_rank(comm, budget), max_threads());
}

Solution best_of_searches(const Communicator& comm, const SearchBudget& budget, double started, double from, double to,
                          const std::function<Solution(Search&)>& run) {
    const int mine = searches_on_this_rank(comm, budget);
    const int count = comm.all_reduce<Plus>(mine);
    const auto first = static_cast<int>(comm.sum_before(mine));
    std::vector<Solution> solutions(static_cast<std::size_t>(mine));
    agree(comm, [&] {
        parallel_tasks(solutions.size(), searches_at_once(comm, budget), [&](std::size_t k, int) {
            Search search(budget, started, from, to, first + static_cast<int>(k), count);
            solutions[k] = run(search);
        });
    });
    const auto best = std::min_element(solutions.begin(), solutions.end(),
                                       [](const auto& a, const auto& b) { return a.cost < b.cost; });
    const auto [cost, winner] =
        comm.all_reduce<Min>(mine > 0 ? Indexed<double>{best->cost, comm.rank()} : Min::identity<Indexed<double>>());
    std::string bytes;
    if (comm.rank() == winner)
        bytes.assign(reinterpret_cast<const char*>(best->places.data()), best->places.size() * sizeof(int));
    bytes = comm.broadcast(bytes, static_cast<int>(winner));
    Solution solution{cost, std::vector<int>(bytes.size() / sizeof(int))};
    std::copy(bytes.begin(), bytes.end(), reinterpret_cast<char*>(solution.places.data()));
    return solution;
}

}  // namespace semigrid::detail
