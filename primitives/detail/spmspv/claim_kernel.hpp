// SPMSPV's kernel where the first product of a row is the result: the semiring keeps the least operand and the
// frontier's values ascend. It finds which column reaches each row first, and never reads a value.
#pragma once

#include <cstdint>
#include <limits>
#include <span>

#include <semigrid/primitives/detail/storage/workspace.hpp>

namespace semigrid::detail {

/// Walks the frontier's columns, and claims each row that is not blocked, in the order found. It leaves the
/// claimed rows set in the mask: clear them, or add them to its log.
Claims push_claims(const Pattern& pattern, std::span<const Slot> frontier, Blocked blocked, Workspace& workspace);

/// The same claims on a symmetric matrix, in the order of the rows, by walking the clear rows instead.
/// If `any_parent`, a row's walk ends at the first frontier column it meets, and the parents are all 0.
Claims pull_claims(const Pattern& pattern, std::span<const Slot> frontier, const Bitmap& taken, bool any_parent);

inline constexpr Slot no_parent = std::numeric_limits<Slot>::max();

/// The columns first + k of a block, for the k below `count` that are clear in `taken`.
struct ClearColumns {
    Slot first;
    std::size_t count;
    const Bitmap& taken;
};

/// Claims the k whose columns have a row in the frontier. The parents are all 0.
Claims pull_claims(const Pattern& pattern, ClearColumns columns, const Bitmap& in_frontier);

/// Claims the k whose columns have a row whose value is not no_parent. The parent is the least such value. No value is
/// negative.
Claims pull_claims(const Pattern& pattern, ClearColumns columns, const Buffer<Slot>& value_of_row);

}  // namespace semigrid::detail
