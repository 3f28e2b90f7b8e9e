#pragma once

#include <array>
#include <bit>
#include <optional>
#include <ranges>

#include <semigrid/primitives/detail/storage/sum_table.hpp>
#include <semigrid/semirings/concepts.hpp>

namespace semigrid::detail {

/// `first ? a : b` by a mask, since compilers make a branch of it.
template <class T>
[[gnu::always_inline]] inline T either(bool first, const T& a, const T& b) {
    if constexpr (sizeof(T) == sizeof(std::uint64_t)) {
        const std::uint64_t mask = -std::uint64_t{first};
        return std::bit_cast<T>((std::bit_cast<std::uint64_t>(a) & mask) | (std::bit_cast<std::uint64_t>(b) & ~mask));
    } else {
        return first ? a : b;
    }
}

/// One thread's terms on their way to its table. Neighbours in a stream often share a key, so a run of them is added up
/// first. The runs wait for a batch, whose cache misses in the table overlap.
template <class M, class T>
class alignas(64) TermBatches {
public:
    explicit TermBatches(Index keys) : table_(keys) {}

    template <class Items, class TermOf>
    void add(const Items& items, TermOf term_of) {
        auto next = std::ranges::begin(items);
        for (auto left = std::ranges::ssize(items); left > 0;) {
            const auto count = std::min<decltype(left)>(left, batch);
            add_to_runs(next, next + count, term_of);
            if (ended_ >= batch) empty_batch();
            next += count;
            left -= count;
        }
    }

    /// Appends the sums, in no set order. Nothing may be added afterwards.
    void move_to(Buffer<Indexed<T>>& sums) {
        runs_[ended_++] = open_;
        empty_batch();
        table_.move_to(sums);
    }

private:
    static constexpr std::ptrdiff_t batch = 256;
    static constexpr Index no_key = -1;

    /// The ends of short runs cannot be predicted, so no branch depends on them.
    template <class Iterator, class TermOf>
    void add_to_runs(Iterator next, Iterator end, TermOf& term_of) {
        std::ptrdiff_t ended = ended_;
        Indexed<T> open = open_;
        for (; next != end; ++next) {
            if constexpr (std::contiguous_iterator<Iterator>) __builtin_prefetch(std::to_address(next) + 128);
            const std::optional<Indexed<T>> term = term_of(*next);
            if (!term) continue;
            const bool goes_on = term->index == open.index;
            runs_[ended] = open;
            ended += static_cast<std::ptrdiff_t>(!goes_on);
            open = {M::add(either<T>(goes_on, open.value, identity_of<M, T>()), term->value), term->index};
        }
        ended_ = ended;
        open_ = open;
    }

    void empty_batch() {
        const std::span<const Indexed<T>> runs(runs_.data(), static_cast<std::size_t>(std::exchange(ended_, 0)));
        table_.add(runs.subspan(runs.front().index == no_key ? 1 : 0));
    }

    SumTable<M, T> table_;
    Indexed<T> open_{identity_of<M, T>(), no_key};
    std::ptrdiff_t ended_ = 0;
    std::array<Indexed<T>, 2 * batch> runs_;
};

}  // namespace semigrid::detail
