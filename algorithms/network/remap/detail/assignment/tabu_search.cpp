#include <semigrid/algorithms/network/remap/detail/assignment/tabu_search.hpp>

#include <algorithm>
#include <limits>

namespace semigrid::detail {
namespace {

void swap_columns(std::vector<double>& matrix, int n, int r, int s) {
    for (int k = 0; k < n; ++k) std::swap(matrix[k * n + r], matrix[k * n + s]);
}

void swap_rows_and_columns(std::vector<double>& matrix, int n, int r, int s) {
    std::swap_ranges(&matrix[r * n], &matrix[r * n] + n, &matrix[s * n]);
    swap_columns(matrix, n, r, s);
}

}  // namespace

TabuSearch::TabuSearch(const AssignmentProblem& problem, Search& search)
    : problem_(problem), search_(search), n_(problem.size) {
    for (auto* matrix :
         {&flow_transposed_, &distance_, &distance_transposed_, &change_, &tabu_until_, &both_tabu_until_})
        matrix->resize(problem.flow.size());
    for (int r = 0; r < n_; ++r) {
        for (int s = 0; s < n_; ++s) flow_transposed_[r * n_ + s] = problem.flow[s * n_ + r];
    }
}

double TabuSearch::change_of_swap(int r, int s) const {
    const double* const a = problem_.flow.data();
    const double* const at = flow_transposed_.data();
    const double* const b = distance_.data();
    const double* const bt = distance_transposed_.data();
    const std::ptrdiff_t row_r = r * n_;
    const std::ptrdiff_t row_s = s * n_;
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (std::ptrdiff_t k = 0; k < n_; ++k) {
        sum += (a[row_r + k] - a[row_s + k]) * (b[row_s + k] - b[row_r + k]) +
               (at[row_r + k] - at[row_s + k]) * (bt[row_s + k] - bt[row_r + k]);
    }
    // The loop has the four entries among r and s wrong, by exactly this much.
    return sum + (a[row_r + r] + a[row_s + s] - a[row_r + s] - a[row_s + r]) *
                     (b[row_r + r] + b[row_s + s] - b[row_r + s] - b[row_s + r]);
}

std::pair<int, int> TabuSearch::best_swap(double iteration, double change_to_beat) const {
    constexpr double never = std::numeric_limits<double>::max();
    double least = never;
    std::pair best{0, 1};
    for (int r = 0; r < n_; ++r) {
        const double* const change = &change_[r * n_];
        const double* const until = &both_tabu_until_[r * n_];
        // A swap that changes nothing, as of two like items, would only use up the iteration.
        const auto is_admissible = [&](int s) {
            return (((until[s] <= iteration) | (change[s] < change_to_beat)) & (change[s] != 0)) != 0;
        };
        // Counting first has no branch and vectorizes, and few rows hold a better swap.
        int better = 0;
        for (int s = r + 1; s < n_; ++s)
            better += static_cast<int>(is_admissible(s)) & static_cast<int>(change[s] < least);
        for (int s = r + 1; better > 0 && s < n_; ++s) {
            if (change[s] < least && is_admissible(s)) {
                least = change[s];
                best = {r, s};
            }
        }
    }
    return best;
}

void TabuSearch::swap_places(int r, int s) {
    swap_rows_and_columns(distance_, n_, r, s);
    swap_rows_and_columns(distance_transposed_, n_, r, s);
    swap_columns(tabu_until_, n_, r, s);
    std::vector<double> differences(4 * static_cast<std::size_t>(n_));
    double* const x = differences.data();
    double* const y = x + n_;
    double* const z = y + n_;
    double* const w = z + n_;
    for (int k = 0; k < n_; ++k) {
        x[k] = problem_.flow[r * n_ + k] - problem_.flow[s * n_ + k];
        y[k] = distance_[s * n_ + k] - distance_[r * n_ + k];
        z[k] = flow_transposed_[r * n_ + k] - flow_transposed_[s * n_ + k];
        w[k] = distance_transposed_[s * n_ + k] - distance_transposed_[r * n_ + k];
    }
    for (int u = 0; u < n_; ++u) {
        double* const change = &change_[u * n_];
#pragma omp simd
        for (int v = u + 1; v < n_; ++v) change[v] += (x[u] - x[v]) * (y[u] - y[v]) + (z[u] - z[v]) * (w[u] - w[v]);
    }
    for (const int moved : {r, s}) {
        for (int k = 0; k < n_; ++k) {
            const int at = std::min(k, moved) * n_ + std::max(k, moved);
            change_[at] = change_of_swap(k, moved);
            both_tabu_until_[at] = std::min(tabu_until_[k * n_ + moved], tabu_until_[moved * n_ + k]);
        }
    }
}

Solution TabuSearch::improve(std::vector<int> place, Index iterations) {
    Solution best{problem_.cost(place), place};
    if (n_ < 2) return best;
    for (int r = 0; r < n_; ++r) {
        for (int s = 0; s < n_; ++s)
            distance_transposed_[s * n_ + r] = distance_[r * n_ + s] = problem_.distance[place[r] * n_ + place[s]];
    }
    for (int r = 0; r < n_; ++r) {
        for (int s = r + 1; s < n_; ++s) change_[r * n_ + s] = change_of_swap(r, s);
    }
    for (auto* matrix : {&tabu_until_, &both_tabu_until_}) std::fill(matrix->begin(), matrix->end(), 0);
    double cost = best.cost;
    for (Index iteration = 0; iteration < iterations && search_.spend(n_ * (n_ - 1) / 2) < 1; ++iteration) {
        const auto [r, s] = best_swap(static_cast<double>(iteration), best.cost - cost);
        cost += change_[r * n_ + s];
        for (const int item : {r, s}) {
            const int tenure = 3 + search_.below(n_ / 2 + 4);
            tabu_until_[item * n_ + item] = static_cast<double>(iteration + tenure);
        }
        std::swap(place[r], place[s]);
        swap_places(r, s);
        if (cost < best.cost) best = {cost, place};
    }
    best.cost = problem_.cost(best.places);
    return best;
}

}  // namespace semigrid::detail
