// What SPMSPV finds out about a frontier and a block, to choose a kernel.
#pragma once

#include <semigrid/primitives/detail/storage/workspace.hpp>

namespace semigrid::detail {

/// How many entries the frontier's columns have, or 0 if they have fewer than `least`. It takes O(frontier) at most.
Index entries_if_at_least(Index least, const Pattern& pattern, std::span<const Slot> frontier, Workspace& workspace);

/// How many entries the columns have that are clear in `taken`.
Index entries_of_clear_columns(const Pattern& pattern, const Bitmap& taken);

/// Whether a symmetric matrix's clear rows have fewer than `advantage` times the entries of the frontier's columns.
/// It says no, in O(frontier), unless the frontier has so many entries that O(rows) is no more.
bool pull_pays(const Pattern& pattern, std::span<const Slot> frontier, const Bitmap& taken, double advantage,
               Workspace& workspace);

/// Whether every slot of the frontier is set in the mask.
bool is_masked(std::span<const Slot> frontier, Slot first_row, const Blocked& blocked);

}  // namespace semigrid::detail
