// Telling apart the formats that are nothing but a table, by its counts. All of it is collective, or local and the same
// on every rank.
#pragma once

#include <semigrid/io/matrices/detail/format_evidence.hpp>
#include <semigrid/io/matrices/detail/market/market_header.hpp>

namespace semigrid::detail {

/// With a banner, or with a size line that the lines below confirm.
bool is_market_or_nearly(FormatEvidence& file);
std::optional<MarketHeader> market_header_without_banner(const TableSummary& table);

bool is_hypre(FormatEvidence& file);

/// A damaged one too, of which the reader says what is wrong.
bool is_metis(FormatEvidence& file);

/// Throws if the file is of a kind that is not read, or if its first line may be a header of counts. Taken for an edge,
/// that would be a silent misread.
void refuse_foreign_file(FormatEvidence& file);
void refuse_header_of_counts(FormatEvidence& file);

}  // namespace semigrid::detail
