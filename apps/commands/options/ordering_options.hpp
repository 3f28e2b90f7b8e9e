// The options that say how, and on what grid, `rcm` orders.
#pragma once

#include <semigrid/algorithms/ordering/order.hpp>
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

    /// Whether it orders nodes, from starts or rank by rank, all of which need one order of a square matrix.
    bool is_for_a_solver() const { return block_size_ != 1 || starts_ || start_file_ || local_; }

    /// Reads the starts. Throws if they or the block size do not fit the matrix.
    OrderOptions load(Job& job, const EntrySource& source) const;

    Graph graph_of(Job& job, EntrySource& source) const;
    Ordering order(Job& job, const Graph& graph, const OrderOptions& options) const;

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
    std::optional<std::string> distribution_;
    Index block_size_ = 1;
    std::optional<std::string> starts_;
    std::optional<std::string> start_file_;
    bool local_ = false;
};

}  // namespace semigrid::app
