#pragma once

#include <optional>
#include <string>

#include <semigrid/apps/cli/command.hpp>
#include <semigrid/io/matrices/permutation_file.hpp>
#include <semigrid/primitives/permuted_source.hpp>

namespace semigrid::app {

/// --perm and its relatives, for the commands that take a matrix in another order.
class PermutationOptions {
public:
    Options options();
    bool given() const { return both_ || rows_ || columns_; }

    /// Reads the files. Call it once, before the functions below.
    void load(Job& job, const EntrySource& source);

    /// Null where there is none.
    const DenseVector<Index>* rows() const { return row_order_ ? &*row_order_ : nullptr; }
    const DenseVector<Index>* columns() const {
        if (both_) return rows();
        return column_order_ ? &*column_order_ : nullptr;
    }

    /// The source in the new order; the source itself if none was given.
    EntrySource& apply(EntrySource& source);

private:
    std::optional<std::string> both_;
    std::optional<std::string> rows_;
    std::optional<std::string> columns_;
    PermutationFormat format_;
    std::optional<DenseVector<Index>> row_order_;
    std::optional<DenseVector<Index>> column_order_;
    std::optional<PermutedSource> permuted_;
};

}  // namespace semigrid::app
