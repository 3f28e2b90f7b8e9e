#include <semigrid/primitives/detail/spgemm/sort_rows.hpp>

#include <bit>

#include <semigrid/primitives/detail/construct/sort_column.hpp>
#include <semigrid/primitives/detail/widest_vectors.hpp>
#include <semigrid/primitives/parallel/local_sort.hpp>

namespace semigrid::detail {

void sort_rows(Slot* rows, std::size_t length) {
    constexpr std::size_t always_counted = 48;
    constexpr std::size_t longest_counted = 192;
    if (length <= always_counted) return with_widest_vectors([=] { sort_column(rows, length); });

    Slot lowest = rows[0];
    Slot highest = rows[0];
    for (const Slot row : std::span(rows, length)) {
        lowest = std::min(lowest, row);
        highest = std::max(highest, row);
    }
    if (const auto words = static_cast<std::size_t>(highest - lowest) / 64 + 1; words <= 4 * length) {
        Buffer<std::uint64_t> present(words, 0);
        std::uint64_t* const bits = present.data();
        for (const Slot row : std::span(rows, length)) {
            const auto offset = static_cast<std::uint32_t>(row - lowest);
            bits[offset / 64] |= std::uint64_t{1} << (offset % 64);
        }
        for (std::size_t word = 0; word < words; ++word) {
            for (std::uint64_t left = bits[word]; left != 0; left &= left - 1)
                *rows++ = lowest + static_cast<Slot>(64 * word) + std::countr_zero(left);
        }
    } else if (length <= longest_counted) {
        with_widest_vectors([=] { sort_column(rows, length); });
    } else {
        sort_by_lead(std::span(rows, length));
    }
}

}  // namespace semigrid::detail
