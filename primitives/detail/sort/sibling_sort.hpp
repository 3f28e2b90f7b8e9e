// SORTPERM's fast path: the values already ascend, so only runs of equal values (siblings) need sorting.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstdint>
#include <span>

#include <semigrid/primitives/containers/dense_vector.hpp>
#include <semigrid/primitives/detail/opaque.hpp>
#include <semigrid/primitives/parallel/local_sort.hpp>

namespace semigrid::detail {

/// Whether no value is less than the one before. It looks at a stretch at a time, so that it vectorizes.
template <class T>
bool ascends(std::span<const T> values) {
    constexpr std::size_t stretch = 256;
    for (std::size_t begin = 1; begin < values.size(); begin += stretch) {
        unsigned descents = 0;
        for (std::size_t k = begin; k < std::min(values.size(), begin + stretch); ++k)
            descents += ascends_to(values[k], values[k - 1]);
        if (descents != 0) return false;
    }
    return true;
}

/// Sorts the slots of each run by (key, slot) into `sorted`.
template <class T, Dense Y>
class SiblingSort {
public:
    SiblingSort(std::span<const Slot> slots, std::span<const T> values, const Y& key, Slot* sorted)
        : slots_(slots), values_(values), key_(key), sorted_(sorted) {}

    void run() const {
        constexpr std::size_t grain = 4096;
        parallel_parts(slots_.size(), threads_for(slots_.size(), grain), [&](int, std::size_t begin, std::size_t end) {
            end = run_boundary_from(end);
            for (begin = run_boundary_from(begin); begin < end;) begin = sort_some(begin, end);
        });
    }

private:
    using Key = ValueOf<Y>;
    static constexpr std::size_t batch = 128;
    static constexpr std::size_t reach = 32;

    bool starts_run(std::size_t k) const { return ascends_to(values_[k - 1], values_[k]); }

    std::size_t run_boundary_from(std::size_t k) const {
        while (k > 0 && k < slots_.size() && !starts_run(k)) ++k;
        return k;
    }

    /// Sorts some whole runs from `begin` on, and says where it stopped.
    std::size_t sort_some(std::size_t begin, std::size_t end) const {
        std::size_t stop = std::min(begin + batch, end);
        while (stop > begin && stop < end && !starts_run(stop)) --stop;
        if (stop == begin) stop = run_boundary_from(begin + batch);
        if constexpr (std::integral<Key>) {
            if (stop - begin >= 8 && stop - begin <= batch && sort_by_counting_inversions(begin, stop)) return stop;
        }
        while (begin < stop) {
            const std::size_t run_end = run_boundary_from(begin + 1);
            sort_run(begin, run_end);
            begin = run_end;
        }
        return stop;
    }

    void sort_run(std::size_t begin, std::size_t end) const {
        if (end - begin == 1) {
            sorted_[begin] = slots_[begin];
            return;
        }
        Buffer<Indexed<Key>> keyed(end - begin);
        for (std::size_t k = begin; k < end; ++k) keyed[k - begin] = {key_[slots_[k]], slots_[k]};
        keyed.size() <= batch ? std::sort(keyed.begin(), keyed.end()) : sort_by_lead(keyed);
        for (std::size_t k = begin; k < end; ++k) sorted_[k] = static_cast<Slot>(keyed[k - begin].index);
    }

    /// Short runs make a comparison sort mispredict at every step. Here (run, key, slot) is one number, and an entry
    /// moves by its count of inversions with its near neighbours, which has no branch and vectorizes.
    /// Declines if a key does not fit or a run is long.
    bool sort_by_counting_inversions(std::size_t begin, std::size_t end) const {
        constexpr int slot_bits = 31;
        constexpr int key_bits = 24;
        const std::size_t count = end - begin;
        std::array<std::int64_t, reach + batch + reach> padded;
        std::int64_t* const packed = padded.data() + reach;
        // The keys are scattered. In a loop with nothing else, many of their loads are in flight at once.
        for (std::size_t k = 0; k < count; ++k) packed[k] = opaque(static_cast<std::int64_t>(key_[slots_[begin + k]]));
        std::uint64_t all_keys = 0;
        std::size_t run_begin = 0;
        std::size_t farthest = 0;
        for (std::size_t k = 0; k < count; ++k) {
            const bool starts = k > 0 && starts_run(begin + k);
            run_begin = std::max(run_begin, k * opaque(std::size_t{starts}));
            farthest = std::max(farthest, k - run_begin);
            const auto key = static_cast<std::uint64_t>(packed[k]);
            all_keys |= key;
            packed[k] = static_cast<std::int64_t>((run_begin << key_bits | key) << slot_bits) | slots_[begin + k];
        }
        if (all_keys >> key_bits != 0 || farthest > reach) return false;
        std::fill_n(padded.data(), reach, -1);
        std::fill_n(packed + count, reach, std::numeric_limits<std::int64_t>::max());

        std::array<std::int64_t, batch> place;
        for (std::size_t k = 0; k < count; ++k) place[k] = static_cast<std::int64_t>(begin + k);
        for (std::size_t distance = 1; distance <= farthest; ++distance) {
            const std::int64_t* const before = packed - distance;
            const std::int64_t* const after = packed + distance;
            for (std::size_t k = 0; k < count; ++k) {
                place[k] += std::int64_t{after[k] < packed[k]} - std::int64_t{packed[k] < before[k]};
            }
        }
        for (std::size_t k = 0; k < count; ++k) sorted_[place[k]] = slots_[begin + k];
        return true;
    }

    std::span<const Slot> slots_;
    std::span<const T> values_;
    const Y& key_;
    Slot* sorted_;
};

}  // namespace semigrid::detail
