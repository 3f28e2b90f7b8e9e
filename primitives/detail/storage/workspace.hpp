// What a matrix keeps for its products.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include <semigrid/primitives/detail/storage/kernel_mask.hpp>
#include <semigrid/primitives/detail/storage/storage.hpp>

namespace semigrid::detail {

class Halo;

/// Rows, each with the position in the frontier of the first column that has it.
struct alignas(64) Claims {
    Buffer<Slot> rows;
    Buffer<Slot> parents;
    std::int64_t entries_read = 0;
};

/// The lengths of the whole matrix's columns, at the slots of this rank's piece.
struct ColumnLengths {
    const std::uint32_t* totals = nullptr;  // running, modulo 2^32
    Buffer<std::uint32_t> owned;
    // Of all ranks:
    Index longest = 0;
    Index usual_longest = 0;  // a few may be longer, by too few entries in all to fill a rank
    Index entries = 0;
    bool wrapped = false;  // a column has 2^32 entries or more

    std::uint32_t operator[](Slot slot) const { return totals[slot + 1] - totals[slot]; }
};

/// A block's transpose: the pattern's columns are the block's rows.
struct ByRows {
    Pattern pattern;
    const void* values;
    std::shared_ptr<const void> copy{};  // null if the block is its own transpose
};

/// What SPMSPV keeps between calls, so that a call costs O(frontier edges). Bitmaps are clear between calls.
struct Workspace {
    KernelMask no_mask;
    std::vector<Claims> claims_by_thread;
    Buffer<std::byte> sums;
    Slot longest_column = -1;
    std::optional<ByRows> by_rows;
    Index wide_products = 0;
    bool values_are_exposed = false;
    std::shared_ptr<const void> transposed;  // a Matrix
    std::shared_ptr<const void> combblas;    // a CombBlasMatrix on the block's arrays
    // On a grid:
    std::shared_ptr<const ColumnLengths> lengths;
    std::optional<std::shared_ptr<const Halo>> halo;  // null once it is known that there is none
    Buffer<Slot> least_offer;

    /// From now on the values may change at any time, so nothing can be known of them.
    void expose_values() {
        values_are_exposed = true;
        by_rows.reset();
        transposed.reset();
    }

    KernelMask& clear_mask(const Pattern& pattern) {
        if (!no_mask.bits.allocated()) no_mask = KernelMask(static_cast<std::size_t>(pattern.row_count));
        return no_mask;
    }

    template <class Y>
    Y* sums_for(const Pattern& pattern) {
        sums.reserve(static_cast<std::size_t>(pattern.row_count) * sizeof(Y));
        return reinterpret_cast<Y*>(sums.data());
    }
};

}  // namespace semigrid::detail
