// The profile as a frontal solver sees it. Numbering a vertex brings some rows into the front: its own and its
// neighbours', unless they have entered before. The profile is, but for a constant, the sum over all steps of the rows
// that have entered so far.
#pragma once

#include <semigrid/algorithms/ordering/detail/serial/trial.hpp>

namespace semigrid::detail {

/// Vertices that bring in the same rows are merged into one with a weight, and so are rows that the same vertices do.
struct FrontProblem {
    /// The lists have each vertex's rows, numbered below `row_count`. They may belong to vertices that are not in it.
    FrontProblem(const Lists& rows_of_given, Slot row_count);

    Slot weight(Slot vertex) const { return members.starts[vertex + 1] - members.starts[vertex]; }

    /// The sum over the steps of the rows that have entered.
    Index cost(const Order& order) const;

    /// An order of the merged vertices as one of those that were given.
    Order expanded(const Order& order) const;

    Lists members;  // of each merged vertex
    Lists rows_of;
    Lists vertices_of;  // each row
    std::vector<Slot> row_weight;
};

/// Sloan's algorithm (1986), with any global priority, as in Kumfert and Pothen (1997). Each step numbers the candidate
/// with the least guide[v] + growth × (the rows that it would bring in). A candidate has a row in the front. With
/// `may_jump`, so is any vertex that the guide would have numbered by now. The guide is in positions.
Order sloan_order(const FrontProblem& problem, const std::vector<double>& guide, double growth, bool may_jump,
                  Trial& trial);

/// Hager's exchanges (2002): each vertex in turn moves to the later or earlier position that lowers the cost most.
/// It goes on until a pass gains next to nothing, or the trial's work reaches `until`.
void exchange_vertices(const FrontProblem& problem, Order& order, Trial& trial, Index until);

}  // namespace semigrid::detail
