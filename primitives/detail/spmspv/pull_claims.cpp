// The bottom-up step of Beamer, Asanović and Patterson's direction-optimizing search, with the least parent.
#include <algorithm>
#include <limits>
#include <vector>

#include <semigrid/primitives/detail/spmspv/claim_kernel.hpp>
#include <semigrid/primitives/parallel/threads.hpp>

namespace semigrid::detail {
namespace {

constexpr Slot absent = std::numeric_limits<Slot>::max();

/// parent_of(column, entries read) gives a position in the frontier, or `absent`.
template <class ParentOf>
Claims claim_clear_rows(const Pattern& pattern, const Bitmap& taken, ParentOf parent_of) {
    std::vector<Claims> parts(
        static_cast<std::size_t>(threads_for(static_cast<std::size_t>(pattern.entries), elementwise_grain)));
    parallel_parts(static_cast<std::size_t>(pattern.row_count), static_cast<int>(parts.size()),
                   [&](int part, std::size_t begin, std::size_t end) {
                       Claims claims;
                       claims.rows.resize(end - begin + 1);
                       claims.parents.resize(end - begin + 1);
                       std::size_t count = 0;
                       taken.for_each_clear(begin, end, [&](Slot row) {
                           claims.rows[count] = row;
                           claims.parents[count] = parent_of(pattern.column(row), claims.entries_read);
                           count += static_cast<std::size_t>(claims.parents[count] != absent);
                       });
                       claims.rows.resize(count);
                       claims.parents.resize(count);
                       parts[part] = std::move(claims);
                   });
    Claims all = std::move(parts.front());
    for (const Claims& later : std::span(parts).subspan(1)) {
        all.rows.append(later.rows);
        all.parents.append(later.parents);
        all.entries_read += later.entries_read;
    }
    return all;
}

}  // namespace

Claims pull_claims(const Pattern& pattern, std::span<const Slot> frontier, const Bitmap& taken, bool any_parent) {
    const auto columns = static_cast<std::size_t>(pattern.column_count);
    if (any_parent) {
        Bitmap in_frontier(columns);
        for (const Slot column : frontier) in_frontier.set(column);
        return claim_clear_rows(pattern, taken, [&](std::span<const Slot> neighbours, std::int64_t& read) {
            for (const Slot neighbour : neighbours) {
                ++read;
                if (in_frontier.test(neighbour)) return 0;
            }
            return absent;
        });
    }
    Buffer<Slot> position(columns, absent);
    parallel_for(frontier.size(), [&](std::size_t k) { position[frontier[k]] = static_cast<Slot>(k); });
    return claim_clear_rows(pattern, taken, [&](std::span<const Slot> neighbours, std::int64_t& read) {
        Slot least = absent;
        for (const Slot neighbour : neighbours) least = std::min(least, position[neighbour]);
        read += static_cast<std::int64_t>(neighbours.size());
        return least;
    });
}

bool pull_pays(const Pattern& pattern, std::span<const Slot> frontier, const Bitmap& taken, double advantage,
               Workspace& workspace) {
    if (workspace.longest_column < 0) {
        Slot longest = 0;
        for (Slot column = 0; column < pattern.column_count; ++column)
            longest = std::max(longest, pattern.length(column));
        workspace.longest_column = longest;
    }
    const Index wide = std::max(pattern.row_count, pattern.entries / 16);
    if (static_cast<Index>(frontier.size()) * workspace.longest_column < wide) return false;
    if (frontier.size() == static_cast<std::size_t>(pattern.column_count)) return true;
    Index pushed = 0;
    for (const Slot column : frontier) pushed += pattern.length(column);
    if (pushed < wide) return false;
    Index pulled = 0;
    taken.for_each_clear(0, static_cast<std::size_t>(pattern.row_count),
                         [&](Slot row) { pulled += pattern.length(row); });
    return static_cast<double>(pulled) < advantage * static_cast<double>(pushed);
}

}  // namespace semigrid::detail
