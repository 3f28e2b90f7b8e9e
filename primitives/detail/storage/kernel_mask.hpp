#pragma once

#include <span>
#include <vector>

#include <semigrid/primitives/detail/memory/bitmap.hpp>
#include <semigrid/primitives/parallel/threads.hpp>

namespace semigrid::detail {

/// The rows that a kernel skips: a bitmap, and a copy of it for each further thread. A shared bitmap would move
/// between the cores' caches line by line at every level; a copy catches up from the log of set bits instead.
class KernelMask {
public:
    KernelMask() = default;
    explicit KernelMask(std::size_t size) : bits(size), size_(size) {}

    Bitmap bits;

    /// Call it before the threads ask for their copies.
    void prepare(int threads) { copies_.resize(std::max(copies_.size(), static_cast<std::size_t>(threads - 1))); }

    /// `log` lists the set bits, oldest first. A thread may change its bitmap if it changes it back.
    Bitmap& for_thread(int thread, std::span<const Slot> log) {
        if (thread == 0) return bits;
        Copy& copy = copies_[static_cast<std::size_t>(thread - 1)];
        if (!copy.bits.allocated()) copy.bits = Bitmap(size_);
        for (const Slot slot : log.subspan(std::exchange(copy.applied, log.size()))) copy.bits.set(slot);
        return copy.bits;
    }

    /// Clears the bits after the first `kept` of the log.
    void rollback(std::span<const Slot> log, std::size_t kept) {
        const auto undo = [&](Bitmap& bitmap, std::size_t applied) {
            if (applied > kept)
                kept == 0 ? bitmap.reset_only(log.first(applied)) : bitmap.reset(log.subspan(kept, applied - kept));
        };
        undo(bits, log.size());
        for (Copy& copy : copies_) undo(copy.bits, std::exchange(copy.applied, std::min(copy.applied, kept)));
    }

    /// Brings the copies up to date, so that the log can start again from nothing. There is no rollback after it.
    void start_new_log() {
        prepare(max_threads());
        for (Copy& copy : copies_) copy = {bits, 0};
        log_is_whole_ = false;
    }

    /// Clears all bits.
    void clear(std::span<const Slot> log) {
        if (std::exchange(log_is_whole_, true)) return rollback(log, 0);
        bits.reset_all();
        copies_.clear();
    }

private:
    struct alignas(64) Copy {
        Bitmap bits;
        std::size_t applied = 0;
    };

    std::size_t size_ = 0;
    bool log_is_whole_ = true;
    std::vector<Copy> copies_;
};

/// A mask with its log.
struct Blocked {
    KernelMask& mask;
    std::span<const Slot> log;
};

}  // namespace semigrid::detail
