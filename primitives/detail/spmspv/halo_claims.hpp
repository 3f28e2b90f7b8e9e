// SPMSPV for a level of a search over a halo: one round, with the neighbours alone. Every row that it gives must get a
// label before the next level. So the rows that a block has claimed or offered stay marked, and are never offered
// again.
#pragma once

#include <semigrid/primitives/containers/sparse_vector.hpp>
#include <semigrid/primitives/detail/storage/halo.hpp>
#include <semigrid/primitives/detail/storage/marks.hpp>

namespace semigrid::detail {

/// The block may have loops, since the frontier is marked.
struct HaloSearch {
    const Halo& halo;
    const Pattern& pattern;
    Workspace& workspace;
    Marks& marks;
};

/// This rank's slots that the frontier reaches and that have no label.
Buffer<Slot> claim_level(const HaloSearch& search, std::span<const Slot> frontier);

/// The same by ascending value, for a frontier whose values are distinct and ascend on each rank. A child's value is
/// its first parent's, less `lowest`, followed by `place_bits` that order the children of that parent by index.
Entries<Index> claim_level_in_order(const HaloSearch& search, const Entries<Index>& frontier, Index lowest,
                                    int place_bits);

}  // namespace semigrid::detail
