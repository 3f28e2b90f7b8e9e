#pragma once

#include <cstdint>

#include <semigrid/io/matrices/detail/preamble.hpp>
#include <semigrid/io/matrices/detail/table_summary.hpp>

namespace semigrid::detail {

enum class MatrixFormat : std::uint8_t { matrix_market, boeing, metis, edge_list };

/// What the choice of a format rests on. The readers start from it too, so that nothing is read twice.
struct FormatEvidence {
    std::string name;
    Preamble preamble;
    std::optional<TableSummary> summary;  // if the preamble has a table
};

/// Collective.
FormatEvidence examine(const TextFile& file);

/// The reader to use; it says what is wrong if the file is not of its format after all. Throws where the first line
/// may be a header or an edge. It does not communicate, and is the same on every rank.
MatrixFormat choose_format(const FormatEvidence& evidence);

}  // namespace semigrid::detail
