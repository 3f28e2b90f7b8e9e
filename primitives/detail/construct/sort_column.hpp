// Sorts one column's rows. A comparison sort of a short column mispredicts at most steps, so each row counts how many
// are less than it instead, which vectorizes.
#pragma once

#include <algorithm>
#include <array>
#include <cstring>
#include <limits>

#include <semigrid/primitives/model/types.hpp>

namespace semigrid::detail {

/// Short columns are copied and sorted as whole vectors, past their ends. Each array needs this much room behind it.
inline constexpr std::size_t overrun = 16;

template <std::size_t Lanes>
void sort_one_vector(Slot* rows, std::size_t length) {
    std::array<Slot, Lanes> padded;
    std::array<Slot, Lanes> place{};
    std::memcpy(padded.data(), rows, sizeof(padded));
    for (Slot k = 0; k < Slot{Lanes}; ++k)
        padded[k] = k < static_cast<Slot>(length) ? padded[k] : std::numeric_limits<Slot>::max();
    for (const Slot row : padded) {
#pragma omp simd
        for (std::size_t k = 0; k < Lanes; ++k) place[k] += static_cast<Slot>(row < padded[k]);
    }
    for (std::size_t k = 0; k < Lanes; ++k) rows[place[k]] = padded[k];
}

inline constexpr std::size_t longest_counted_column = 256;

inline void sort_several_vectors(Slot* rows, std::size_t length) {
    std::array<Slot, longest_counted_column> unsorted;
    for (std::size_t first = 0; first < length; first += overrun)
        std::memcpy(&unsorted[first], rows + first, overrun * sizeof(Slot));
    for (std::size_t first = 0; first < length; first += overrun) {
        std::array<Slot, overrun> place{};
        for (std::size_t other = 0; other < length; ++other) {
#pragma omp simd
            for (std::size_t k = 0; k < overrun; ++k)
                place[k] += static_cast<Slot>(unsorted[other] < unsorted[first + k]);
        }
        for (std::size_t k = 0; k < std::min(overrun, length - first); ++k) rows[place[k]] = unsorted[first + k];
    }
}

[[gnu::noinline]] inline void sort_long_column(Slot* rows, std::size_t length) { std::sort(rows, rows + length); }

/// If a row is repeated, the column keeps the same set of rows and may be left unsorted.
inline void sort_column(Slot* rows, std::size_t length) {
    if (length <= overrun / 2) return sort_one_vector<overrun / 2>(rows, length);
    if (length <= overrun) return sort_one_vector<overrun>(rows, length);
    if (length <= longest_counted_column) return sort_several_vectors(rows, length);
    sort_long_column(rows, length);
}

}  // namespace semigrid::detail
