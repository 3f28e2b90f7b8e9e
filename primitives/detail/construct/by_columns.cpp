#include <semigrid/primitives/detail/construct/by_columns.hpp>

#include <fmt/format.h>

namespace semigrid::detail {

void refuse_block_size(Index most) {
    throw LocalError(fmt::format(
        "one rank would hold more than {} entries, {}: use more ranks", most,
        most < most_block_entries ? "which is all that fits its memory" : "and a block holds fewer than 2^31"));
}

std::vector<Slot> runs_of_equal_entries(const Pattern& pattern) {
    const int threads = threads_for(static_cast<std::size_t>(pattern.entries), elementwise_grain);
    std::vector<Slot> runs;
    for (int part = 0; part <= threads; ++part) runs.push_back(pattern.first_column_of_part(part, threads));
    return runs;
}

}  // namespace semigrid::detail
