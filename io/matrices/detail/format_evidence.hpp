#pragma once

#include <optional>

#include <semigrid/io/matrices/detail/graphs/edge_layout.hpp>
#include <semigrid/io/matrices/detail/preamble.hpp>
#include <semigrid/io/matrices/detail/tables/table_summary.hpp>

namespace semigrid::detail {

/// What the choice of a format rests on. Each part is read when it is first asked for, which is collective, and is the
/// same on every rank. The readers start from it too, so that nothing is read twice.
class FormatEvidence {
public:
    FormatEvidence(InputFile file, std::vector<std::string> asked_columns)
        : bytes_(std::move(file)), asked_columns_(std::move(asked_columns)) {}

    const InputFile& bytes() const { return text_ ? text_->bytes() : bytes_; }

    /// Also before a further one, as in "a.graph.gz".
    bool has_extension(const std::string& extension) const;

    TextFile& text();
    const Preamble& preamble();
    const TableHead& head();

    /// Null if the lines make no table.
    const Table* table();

    /// Whether a heading or a comment says that its lines are edges.
    bool says_edges();

    /// Null unless the table has nothing but numbers. This takes a pass over the whole file.
    const TableSummary* summary();

    /// The same, but null too if it says that.
    const TableSummary* unexplained_summary();

    const TableSummary* summary_if_made() const { return summary_ ? &*summary_ : nullptr; }

    /// For the reader. Nothing may be asked afterwards.
    InputFile take_bytes() { return std::move(bytes_); }
    TextFile take_text() { return std::move(text()); }

private:
    InputFile bytes_;
    std::vector<std::string> asked_columns_;
    std::optional<TextFile> text_;
    std::optional<Preamble> preamble_;
    std::optional<TableHead> head_;
    std::optional<Table> table_;
    std::optional<TableSummary> summary_;
};

}  // namespace semigrid::detail
