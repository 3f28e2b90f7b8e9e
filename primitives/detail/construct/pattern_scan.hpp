// One pass over compressed columns, at the speed of memory, that tells whether they can be used as they are.
//
// Symmetry is tested by a fingerprint, as in Freivalds's check of a product. Each index gets a pseudo-random code, and
// each entry adds the product of its two, with a sign that tells which is the row's. Mirror images cancel, so a
// symmetric matrix sums to 0. Any other does so only by chance: about once in 2^30 seeds at most.
#pragma once

#include <cstdint>
#include <optional>

#include <semigrid/primitives/detail/storage/halo.hpp>
#include <semigrid/primitives/detail/storage/storage.hpp>

namespace semigrid::detail {

/// The scans of several ranks' columns add up to that of the whole matrix.
struct PatternScan {
    bool in_range = true;
    bool ascending = true;  // and so no row is repeated in a column
    Index loops = 0;        // entries on the diagonal
    std::uint64_t fingerprint = 0;

    static PatternScan add(const PatternScan& a, const PatternScan& b) {
        return {a.in_range && b.in_range, a.ascending && b.ascending, a.loops + b.loops, a.fingerprint + b.fingerprint};
    }
};

/// Differs from call to call, so that no matrix fools the fingerprint every time.
std::uint32_t fresh_seed();

/// `pattern` has the columns from `first_column` on. Without a seed there is no fingerprint.
/// If the scan finds no fault, `touched` gets the ranks whose rows the columns touch, while they are in the cache.
PatternScan scan_pattern(const Pattern& pattern, Slot first_column, std::optional<std::uint32_t> seed,
                         TouchedRanks* touched = nullptr);

/// Whether a row comes twice in a column, whose rows are in range and in any order.
bool has_repeats(const Pattern& pattern);

/// Whether a block equals its transpose, bit for bit. It says no unless a value has 1, 4 or 8 bytes.
bool equals_its_transpose(const Pattern& pattern, const void* values, std::size_t value_bytes);

}  // namespace semigrid::detail
