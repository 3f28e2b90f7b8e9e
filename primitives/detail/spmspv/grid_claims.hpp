// SPMSPV on a grid where each row takes the least of its columns' values, and those are whole numbers in a range of
// under 2^31. They travel as offsets in that range, or not at all if it holds one value.
#pragma once

#include <semigrid/primitives/detail/spmspv/expand_fold.hpp>
#include <semigrid/primitives/detail/storage/workspace.hpp>

namespace semigrid::detail {

struct GridBlock {
    const Layout& rows;
    const Layout& columns;
    const Pattern& pattern;
    bool symmetric;
    Workspace& workspace;
};

struct GridProduct {
    Entries<Slot> entries;
    Index frontier_size;  // on all ranks
};

/// The values in and out count from facts.lowest, and there are none if facts.width is 1. Collective over the members.
GridProduct grid_claims(const GridBlock& block, std::span<const Slot> slots, std::span<const Slot> values,
                        const GlobalFacts& facts, LabelMask mask);

}  // namespace semigrid::detail
