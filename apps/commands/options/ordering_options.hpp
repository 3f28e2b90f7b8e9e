// The options that say how, and on what grid, `rcm` orders.
#pragma once

#include <semigrid/algorithms/ordering/best.hpp>
#include <semigrid/apps/cli/command.hpp>

namespace semigrid::app {

class OrderingOptions {
public:
    Options options();

    /// Throws a UsageError if they do not go together.
    void check(int ranks) const;

    /// What the ordering is sure not to make worse, if anything.
    std::optional<Objective> objective() const;

    /// The least memory that the graph and its ordering take, on all ranks together.
    double bytes_for(const Shape& shape) const;

    Graph graph_of(Job& job, EntrySource& source) const;
    Ordering order(Job& job, const Graph& graph) const;

    /// Reports the method and the grid, and how many entries were shipped.
    void report(Job& job, const Graph& graph, Index shipped) const;

private:
    bool on_combblas() const { return engine_ == "combblas"; }
    std::optional<GridShape> grid_shape(int ranks) const;

    std::string method_ = "george-liu";
    std::optional<std::string> objective_;
    std::optional<double> effort_;
    std::string engine_ = "semigrid";
    Shipping shipping_;
    std::optional<std::string> grid_;
    std::string distribution_ = "dealt";
};

}  // namespace semigrid::app
