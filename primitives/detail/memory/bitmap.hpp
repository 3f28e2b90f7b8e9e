#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>

#include <semigrid/primitives/model/buffer.hpp>
#include <semigrid/primitives/model/types.hpp>

namespace semigrid::detail {

/// One bit a slot. Words have 32 bits so that each fills a lane of a vector instruction.
class Bitmap {
public:
    using Word = std::uint32_t;
    static constexpr std::size_t word_bits = 32;

    Bitmap() = default;
    explicit Bitmap(std::size_t bits) : words_(bits / word_bits + 1, 0) {}

    /// From another's bytes_of_first.
    explicit Bitmap(std::span<const std::byte> bytes) : words_(bytes.size() / sizeof(Word)) {
        std::copy_n(bytes.data(), bytes.size(), reinterpret_cast<std::byte*>(words_.data()));
    }

    std::span<const std::byte> bytes_of_first(std::size_t bits) const {
        return std::as_bytes(std::span(words_.data(), bits / word_bits + 1));
    }

    bool allocated() const { return !words_.empty(); }
    const Word* words() const { return words_.data(); }
    Word* words() { return words_.data(); }

    static std::size_t word_of(Slot slot) { return static_cast<Word>(slot) / word_bits; }
    static Word bit_of(Slot slot) { return Word{1} << (static_cast<Word>(slot) % word_bits); }

    bool test(Slot slot) const { return (words_[word_of(slot)] & bit_of(slot)) != 0; }
    void set(Slot slot) { words_[word_of(slot)] |= bit_of(slot); }

    /// A loop that changes scattered bits has few loads in flight, so it pays to ask for all their words first.
    void prefetch(Slot slot) const { __builtin_prefetch(&words_[word_of(slot)]); }

    /// Sets the bit and tells whether it was clear, without a branch.
    bool claim(Slot slot) {
        const bool was_set = test(slot);
        set(slot);
        return !was_set;
    }

    void reset(std::span<const Slot> slots) {
        for (const Slot slot : slots) words_[word_of(slot)] &= ~bit_of(slot);
    }
    void flip_all() {
        for (Word& word : words_) word = ~word;
    }
    void reset_all() { std::fill(words_.begin(), words_.end(), 0); }

    /// Clears a bitmap in which only `slots` are set, in O(slots).
    void reset_only(std::span<const Slot> slots) {
        if (slots.size() * 16 > words_.size()) return reset_all();
        for (const Slot slot : slots) words_[word_of(slot)] = 0;
    }

    /// Calls visit(slot) for each clear bit in [begin, end), in order.
    template <class Visit>
    void for_each_clear(std::size_t begin, std::size_t end, Visit visit) const {
        for (std::size_t base = begin - begin % word_bits; base < end; base += word_bits) {
            for (Word clear = ~words_[base / word_bits]; clear != 0; clear &= clear - 1) {
                const std::size_t slot = base + static_cast<std::size_t>(std::countr_zero(clear));
                if (slot >= begin && slot < end) visit(static_cast<Slot>(slot));
            }
        }
    }

private:
    Buffer<Word> words_;
};

}  // namespace semigrid::detail
