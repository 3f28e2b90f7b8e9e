// The options with which several commands write an order or a matrix.
#pragma once

#include <semigrid/apps/cli/command.hpp>
#include <semigrid/io/matrices/permutation_file.hpp>
#include <semigrid/io/matrices/write_matrix.hpp>

namespace semigrid::app {

/// -o and its relatives, for the commands that find an order of the rows.
class OrderOutput {
public:
    Options options();

    bool given() const { return path_ || ids_path_; }

    /// Call it before the work. It says so if the permutation will not be in the file's own ids.
    void open(Job& job, const EntrySource& source);

    void write(const EntrySource& source, const DenseVector<Index>& permutation) const;

    /// After `open`.
    const PermutationFormat& format() const { return format_; }
    bool has_zero_based_flag() const { return zero_based_; }

private:
    std::optional<std::string> path_;
    std::optional<std::string> ids_path_;
    bool zero_based_ = false;
    bool one_based_ = false;
    PermutationFormat format_;
    OutputFile* file_ = nullptr;
    OutputFile* ids_file_ = nullptr;
};

/// --output-format, for the commands that write a matrix.
class MatrixOutput {
public:
    Options options();
    bool given() const { return format_.has_value(); }
    OutputFormat format_of(const OutputFile& file) const;
    void write(EntrySource& source, OutputFile& file) const { write_matrix(source, file, format_of(file)); }

private:
    std::optional<std::string> format_;
};

}  // namespace semigrid::app
