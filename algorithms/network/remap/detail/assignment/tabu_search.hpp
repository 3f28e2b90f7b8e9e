#pragma once

#include <semigrid/algorithms/network/remap/detail/model/search.hpp>
#include <semigrid/algorithms/network/remap/quadratic_assignment.hpp>

namespace semigrid::detail {

/// Taillard's robust tabu search (1991): always take the best swap that does not undo a recent one. The change of cost
/// of every swap is kept, so that an iteration is O(n²), in loops that vectorize.
class TabuSearch {
public:
    TabuSearch(const AssignmentProblem& problem, Search& search);

    /// Of the six matrices below.
    static double table_bytes(int n) { return 6.0 * n * n * sizeof(double); }

    /// The best solution met in `iterations`, or by the end of the search's budget.
    Solution improve(std::vector<int> place, Index iterations);

private:
    double change_of_swap(int r, int s) const;
    std::pair<int, int> best_swap(double iteration, double change_to_beat) const;
    void swap_places(int r, int s);

    const AssignmentProblem& problem_;
    Search& search_;
    int n_;
    // n x n by rows. Distances are between the items' present places; the transposes keep every loop along a row.
    std::vector<double> flow_transposed_;
    std::vector<double> distance_;
    std::vector<double> distance_transposed_;
    std::vector<double> change_;      // of swapping r < s
    std::vector<double> tabu_until_;  // for item r at item s's present place
    std::vector<double> both_tabu_until_;
};

}  // namespace semigrid::detail
