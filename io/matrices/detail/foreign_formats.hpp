// Kinds of file that people take for matrices and semigrid does not read. Each is refused by name, with what to do.
// All of it is collective.
#pragma once

#include <semigrid/io/matrices/detail/format_evidence.hpp>

namespace semigrid::detail {

/// Those that their first bytes give away.
void refuse_foreign_signatures(const FormatEvidence& file);

/// Those that their first lines or their names do.
void refuse_foreign_text(FormatEvidence& file);

/// Whether that would refuse it.
bool has_foreign_start(FormatEvidence& file);

}  // namespace semigrid::detail
