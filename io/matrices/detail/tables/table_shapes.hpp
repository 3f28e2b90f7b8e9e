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

bool is_dense(FormatEvidence& file);

/// A header taken for an edge would be a silent misread, so whatever looks like one is never that.
bool is_edge_list(FormatEvidence& file);

/// What else a table that is read as edges may be.
std::optional<std::string> doubt_about_edges(const TableSummary& table);

/// For a file that is none of these: throws an Error that says what it seems to be.
[[noreturn]] void refuse_unknown_table(FormatEvidence& file);

}  // namespace semigrid::detail
