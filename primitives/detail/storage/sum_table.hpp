#pragma once

#include <algorithm>
#include <bit>
#include <span>

#include <semigrid/primitives/model/buffer.hpp>
#include <semigrid/primitives/model/types.hpp>

namespace semigrid::detail {

/// One thread's sums by key: a hash table with linear probing, at most half full. Once it would be as large as the
/// range of keys, a key is its own slot, so memory follows the keys that occur either way.
template <class M, class T>
class alignas(64) SumTable {
public:
    explicit SumTable(Index keys) : keys_(static_cast<std::size_t>(keys)) { resize(1024); }

    void add(std::span<const Indexed<T>> terms) {
        while (!direct() && 2 * (used_ + terms.size()) > slots_.size()) resize(2 * slots_.size());
        constexpr std::size_t cached_bytes = std::size_t{512} << 10;
        if (used_ * sizeof(Indexed<T>) > cached_bytes) {
            for (const Indexed<T>& term : terms) __builtin_prefetch(&slots_[home(term.index)], 1);
        }
        insert(terms);
    }

    /// Appends the sums, in no set order, and leaves the table unusable.
    void move_to(Buffer<Indexed<T>>& sums) {
        sums.reserve(sums.size() + used_);
        for (const Indexed<T>& slot : std::exchange(slots_, {})) {
            if (slot.index != vacant) sums.push_back(slot);
        }
    }

private:
    static constexpr Index vacant = -1;

    bool direct() const { return slots_.size() >= keys_; }
    std::size_t home(Index key) const { return static_cast<std::uint64_t>(key) * multiplier_ >> shift_; }

    void insert(std::span<const Indexed<T>> terms) {
        Indexed<T>* const slots = slots_.data();
        const std::size_t last = slots_.size() - 1;
        const std::uint64_t multiplier = multiplier_;
        const int shift = shift_;
        for (const Indexed<T>& term : terms) {
            std::size_t at = static_cast<std::uint64_t>(term.index) * multiplier >> shift;
            while (slots[at].index != term.index && slots[at].index != vacant) at = (at + 1) & last;
            if (slots[at].index == vacant) {
                slots[at] = term;
                ++used_;
            } else {
                slots[at].value = M::add(slots[at].value, term.value);
            }
        }
    }

    void resize(std::size_t size) {
        // A range of a few megabytes is taken whole early, which spares the last and dearest rehashes.
        if (keys_ <= std::size_t{1} << 21 && 16 * size >= keys_) size = std::max(size, keys_);
        Buffer<Indexed<T>> old = std::exchange(slots_, Buffer<Indexed<T>>(std::min(size, keys_), {T{}, vacant}));
        multiplier_ = direct() ? 1 : 0x9e3779b97f4a7c15;
        shift_ = direct() ? 0 : 64 - std::countr_zero(size);
        used_ = 0;
        insert({old.begin(),
                std::remove_if(old.begin(), old.end(), [](const Indexed<T>& slot) { return slot.index == vacant; })});
    }

    std::size_t keys_;
    std::size_t used_ = 0;
    std::uint64_t multiplier_ = 1;
    int shift_ = 0;
    Buffer<Indexed<T>> slots_;
};

}  // namespace semigrid::detail
