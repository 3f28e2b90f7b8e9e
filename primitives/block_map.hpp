#pragma once

#include <cstdint>
#include <string>

#include <semigrid/primitives/types.hpp>

namespace semigrid {

/// Cuts `size` indices into `blocks` nearly equal runs: index i falls in block ⌊(2i + 1) · blocks / (2 · size)⌋,
/// the one that holds its middle. Exact for sizes up to 2^62.
class BlockMap {
public:
    BlockMap() = default;

    /// Throws unless 1 <= blocks <= size <= 2^62, or both are 0.
    BlockMap(Index size, Index blocks)
        : size_(static_cast<std::uint64_t>(size)), blocks_(static_cast<std::uint64_t>(blocks)) {
        if (size < 0 || size > Index{1} << 62 || blocks > size || blocks < (size > 0 ? 1 : 0)) {
            throw Error("cannot cut " + std::to_string(size) + " indices into " + std::to_string(blocks) + " blocks");
        }
        if (size > 0) ratio_ = static_cast<std::uint64_t>((detail::Wide{blocks_} << 63) / size_);
    }

    Index size() const { return static_cast<Index>(size_); }
    Index blocks() const { return static_cast<Index>(blocks_); }

    Index block_of(Index index) const {
        // The fixed-point quotient is right or one too small, so the remainder is below 2^64 and tells which.
        const std::uint64_t middle = 2 * static_cast<std::uint64_t>(index) + 1;
        const auto quotient = static_cast<std::uint64_t>(detail::Wide{middle} * ratio_ >> 64);
        return static_cast<Index>(quotient + (middle * blocks_ - quotient * 2 * size_ >= 2 * size_ ? 1 : 0));
    }

    /// The first index of a block; begin(blocks()) is size().
    Index begin(Index block) const {
        if (block == 0) return 0;
        return static_cast<Index>((detail::Wide{2 * size_} * static_cast<std::uint64_t>(block) + blocks_ - 1) /
                                  (2 * blocks_));
    }

    Index length(Index block) const { return begin(block + 1) - begin(block); }

private:
    std::uint64_t size_ = 0;
    std::uint64_t blocks_ = 0;
    std::uint64_t ratio_ = 0;  // blocks / (2 · size), with 64 bits after the point
};

}  // namespace semigrid
