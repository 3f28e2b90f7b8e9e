#pragma once

#include <semigrid/algorithms/ordering/bipartite.hpp>
#include <semigrid/apps/cli/command.hpp>
#include <semigrid/io/matrices/permutation_file.hpp>

namespace semigrid::app {

/// --row-output and --col-output, for orders of the rows and of the columns that differ.
class OrderPairOutput {
public:
    Options options() {
        return {{"--row-output", &row_path_, "P",
                 "Order rows and columns apart, as for a rectangular matrix; write the rows' order"},
                {"--col-output", &column_path_, "Q", "The same, and write the columns' order"}};
    }

    bool given() const { return row_path_ || column_path_; }

    /// Call it before the work.
    void open(Job& job) {
        row_file_ = job.list_output(row_path_);
        column_file_ = job.list_output(column_path_);
    }

    void write(const RowAndColumnOrders& orders, PermutationFormat format) const {
        if (row_file_ != nullptr) write_permutation(orders.rows, *row_file_, format);
        if (column_file_ != nullptr) write_permutation(orders.columns, *column_file_, format);
    }

private:
    std::optional<std::string> row_path_;
    std::optional<std::string> column_path_;
    OutputFile* row_file_ = nullptr;
    OutputFile* column_file_ = nullptr;
};

}  // namespace semigrid::app
