#include <semigrid/primitives/detail/spmspv/kernel_choice.hpp>

#include <algorithm>

namespace semigrid::detail {
namespace {

/// Whether the frontier's columns could have `least` entries, if all were as long as the longest.
bool could_have(Index least, const Pattern& pattern, std::span<const Slot> frontier, Workspace& workspace) {
    if (workspace.longest_column < 0) {
        Slot longest = 0;
        for (Slot column = 0; column < pattern.column_count; ++column)
            longest = std::max(longest, pattern.length(column));
        workspace.longest_column = longest;
    }
    return std::ssize(frontier) * workspace.longest_column >= least;
}

}  // namespace

Index entries_if_at_least(Index least, const Pattern& pattern, std::span<const Slot> frontier, Workspace& workspace) {
    if (!could_have(least, pattern, frontier, workspace)) return 0;
    Index entries = 0;
    if (std::ssize(frontier) == pattern.column_count) {
        entries = pattern.entries;
    } else {
        for (const Slot column : frontier) entries += pattern.length(column);
    }
    return entries < least ? 0 : entries;
}

Index entries_of_clear_columns(const Pattern& pattern, const Bitmap& taken) {
    Index entries = 0;
    taken.for_each_clear(0, static_cast<std::size_t>(pattern.column_count),
                         [&](Slot column) { entries += pattern.length(column); });
    return entries;
}

bool pull_pays(const Pattern& pattern, std::span<const Slot> frontier, const Bitmap& taken, double advantage,
               Workspace& workspace) {
    const Index wide = std::max(pattern.row_count, pattern.entries / 16);
    if (!could_have(wide, pattern, frontier, workspace)) return false;
    // Each column's length is a scattered load, so the count goes only as far as the answer needs.
    Index pushed = 0;
    auto next = frontier.begin();
    const auto pushes_at_least = [&](Index entries) {
        while (pushed < entries && next != frontier.end()) pushed += pattern.length(*next++);
        return pushed >= entries;
    };
    if (!pushes_at_least(wide)) return false;
    const auto pulled = static_cast<double>(entries_of_clear_columns(pattern, taken));
    return pushes_at_least(std::min<Index>(static_cast<Index>(pulled / advantage) + 1, pattern.entries));
}

bool is_masked(std::span<const Slot> frontier, Slot first_row, const Blocked& blocked) {
    // In a search, the frontier is what was labelled last.
    if (first_row == 0 && frontier.size() <= blocked.log.size() &&
        std::ranges::equal(frontier, blocked.log.last(frontier.size())))
        return true;
    return std::ranges::all_of(frontier, [&](Slot slot) { return blocked.mask.bits.test(first_row + slot); });
}

}  // namespace semigrid::detail
