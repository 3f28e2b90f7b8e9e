// The readers of matrix files, among which format_table.cpp chooses. Opening one is collective.
#pragma once

#include <memory>

#include <semigrid/io/feedback.hpp>
#include <semigrid/io/matrices/detail/market/market_header.hpp>
#include <semigrid/io/matrices/detail/tables/table_summary.hpp>
#include <semigrid/io/tables/detail/table.hpp>

namespace semigrid::detail {

std::unique_ptr<EntrySource> open_market(TextFile file, Feedback feedback);
std::unique_ptr<EntrySource> open_market(TextFile file, const MarketHeader& header, Feedback feedback);

/// Whether a line is like the third of a Harwell-Boeing or Rutherford-Boeing file, and the next like the fourth.
bool starts_boeing_header(std::string_view line, std::string_view next);

/// `type_line` is the number of that third line.
std::unique_ptr<EntrySource> open_boeing(TextFile file, Index type_line, Feedback feedback);

/// Whether the first line is a METIS header whose counts are those of the rest.
bool adds_up_as_metis(const TableSummary& summary);

std::unique_ptr<EntrySource> open_metis(TextFile file, const TableSummary& summary, Feedback feedback);

std::unique_ptr<EntrySource> open_dimacs(TextFile file, Feedback feedback);

/// Whether the name has the number of a piece of a set.
bool is_named_like_hypre(const std::string& name);

/// Reads the whole set that the file belongs to. Unless the format is asked for, it refuses a stray part of one.
std::unique_ptr<EntrySource> open_hypre(TextFile file, bool is_asked_for, Feedback feedback);

std::unique_ptr<EntrySource> open_dense_table(TextFile file, const TableHead& head, Feedback feedback);

/// For one of which `is_table_of_values` holds. Throws if it turns out that it may be a list after all.
std::unique_ptr<EntrySource> open_presumed_dense_table(TextFile file, const TableHead& head, const Table& table,
                                                       Feedback feedback);

inline constexpr Index petsc_matrix_id = 1211216;
inline constexpr Index petsc_vector_id = 1211214;

/// 4 or 8 if the file starts with this class id, and otherwise 0.
int petsc_integer_bytes(std::string_view head, Index class_id);

std::unique_ptr<EntrySource> open_petsc(InputFile bytes, const std::string& dataset, const Feedback& feedback);

/// Unless the format is asked for, it refuses an array that may be a list of edges.
std::unique_ptr<EntrySource> open_npy(InputFile bytes, bool is_asked_for, const Feedback& feedback);
std::unique_ptr<EntrySource> open_npz(const InputFile& file, const Feedback& feedback);
std::unique_ptr<EntrySource> open_matlab(const InputFile& file, const std::string& dataset, const Feedback& feedback);

}  // namespace semigrid::detail
