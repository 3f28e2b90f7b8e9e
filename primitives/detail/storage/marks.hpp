// Which indices have a label: exactly for a rank's own piece, and as far as it knows for its block's rows.
#pragma once

#include <algorithm>
#include <span>

#include <semigrid/primitives/detail/storage/kernel_mask.hpp>

namespace semigrid::detail {

/// On a grid, the rows that a block skips. It may lack labelled rows, which costs only bytes: their owners drop them.
class BlockMarks {
public:
    /// The mask for a kernel, of a block with this many rows.
    Blocked blocked(std::size_t rows) {
        if (!mask_.bits.allocated()) mask_ = KernelMask(rows);
        // A whole log would take 32 times the bitmap's memory.
        if (log_.size() > rows / Bitmap::word_bits) {
            mask_.start_new_log();
            log_.clear();
        }
        return {mask_, log_};
    }

    /// Notes rows that a kernel has left set in the mask.
    void log(std::span<const Slot> rows) { log_.append(rows); }

    /// Marks the rows `offset + slot`, for the slots whose bytes are given.
    void add(std::size_t rows, Slot offset, std::span<const std::byte> slots) {
        Bitmap& bits = blocked(rows).mask.bits;
        const std::size_t count = slots.size() / sizeof(Slot);
        log_.resize(log_.size() + count);
        Slot* const added = log_.end() - count;
        std::copy_n(slots.data(), slots.size(), reinterpret_cast<std::byte*>(added));
        for (std::size_t k = 0; k < count; ++k) bits.prefetch(added[k] += offset);
        for (std::size_t k = 0; k < count; ++k) bits.set(added[k]);
    }

    void clear() {
        mask_.clear(log_);
        log_.clear();
    }

private:
    KernelMask mask_;
    Buffer<Slot> log_;
};

/// A search labels every row that a product gives. So a block at first *assumes* that the rows it has offered are
/// labelled, and needs no message to skip them. Once an owner finds that untrue, its grid row goes by the labels that
/// the owners share.
struct Marks {
    KernelMask piece;
    BlockMarks block;
    bool assumes_labels = true;  // the same on all ranks of a grid row
    bool has_swept = false;      // a Sweep has offered rows, and has not listed them below
    Buffer<Slot> assumed;        // the slots of this piece that have been offered, and had no label then
    std::size_t shared = 0;      // how many of this rank's labels need no sharing

    bool assumption_holds() const {
        return !has_swept && std::ranges::all_of(assumed, [&](Slot slot) { return piece.bits.test(slot); });
    }

    void stop_assuming() {
        if (std::exchange(assumes_labels, false)) block.clear();
    }

    /// After labels were taken away, and `kept` remain.
    void start_again(std::size_t kept) {
        block.clear();
        assumes_labels = true;
        has_swept = false;
        assumed.clear();
        shared = kept;
    }
};

}  // namespace semigrid::detail
