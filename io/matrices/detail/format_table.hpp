#pragma once

#include <semigrid/io/matrices/detail/format_evidence.hpp>
#include <semigrid/io/matrices/open_matrix.hpp>

namespace semigrid::detail {

/// The names that ReadOptions::format takes.
std::vector<std::string> format_names();

/// Decides on the file's format, unless the options name one, and opens it. Collective.
std::unique_ptr<EntrySource> open_matrix_file(InputFile file, const ReadOptions& options, const Feedback& feedback);

}  // namespace semigrid::detail
