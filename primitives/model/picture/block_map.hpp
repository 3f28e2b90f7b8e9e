#pragma once

#include <cstdint>
#include <string>

#include <semigrid/primitives/model/types.hpp>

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
        if (size > 0) ratio_ = static_cast<std::uint64_t>((Wide{blocks_} << 63) / size_);
    }

    Index size() const { return static_cast<Index>(size_); }
    Index blocks() const { return static_cast<Index>(blocks_); }

    Index block_of(Index index) const {
        const std::uint64_t middle = 2 * static_cast<std::uint64_t>(index) + 1;
        // With the ratio rounded up, the error is under middle / 2^64, and so too small to reach the next block.
        if (is_small()) return static_cast<Index>(Wide{middle} * (ratio_ + 1) >> 64);
        // Rounded down, the quotient is right or one too small, so the remainder is below 2^64 and tells which.
        const auto quotient = static_cast<std::uint64_t>(Wide{middle} * ratio_ >> 64);
        return static_cast<Index>(quotient + (middle * blocks_ - quotient * 2 * size_ >= 2 * size_ ? 1 : 0));
    }

    /// The first index of a block; begin(blocks()) is size().
    Index begin(Index block) const {
        if (block == 0) return 0;
        const Wide scaled = Wide{2 * size_} * static_cast<std::uint64_t>(block) + blocks_ - 1;
        return static_cast<Index>(is_small() ? static_cast<std::uint64_t>(scaled) / (2 * blocks_)
                                             : scaled / (2 * blocks_));
    }

    Index length(Index block) const { return begin(block + 1) - begin(block); }

private:
    bool is_small() const { return size_ <= std::uint64_t{1} << 31; }

    std::uint64_t size_ = 0;
    std::uint64_t blocks_ = 0;
    std::uint64_t ratio_ = 0;  // blocks / (2 · size), with 64 bits after the point
};

}  // namespace semigrid
