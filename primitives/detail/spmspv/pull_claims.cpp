// The bottom-up step of Beamer, Asanović and Patterson's direction-optimizing search, with the least parent.
#include <algorithm>
#include <vector>

#include <semigrid/primitives/detail/spmspv/claim_kernel.hpp>
#include <semigrid/primitives/parallel/threads.hpp>

namespace semigrid::detail {
namespace {

/// parent_of(column, entries read) gives a position in the frontier, or `no_parent`.
template <class ParentOf>
Claims claim_clear_columns(const Pattern& pattern, ClearColumns columns, ParentOf parent_of) {
    std::vector<Claims> parts(
        static_cast<std::size_t>(threads_for(static_cast<std::size_t>(pattern.entries), elementwise_grain)));
    parallel_parts(columns.count, static_cast<int>(parts.size()), [&](int part, std::size_t begin, std::size_t end) {
        Claims claims;
        claims.rows.resize(end - begin + 1);
        claims.parents.resize(end - begin + 1);
        std::size_t count = 0;
        columns.taken.for_each_clear(begin, end, [&](Slot row) {
            claims.rows[count] = row;
            claims.parents[count] = parent_of(pattern.column(columns.first + row), claims.entries_read);
            count += static_cast<std::size_t>(claims.parents[count] != no_parent);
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

Claims pull_claims(const Pattern& pattern, ClearColumns columns, const Bitmap& in_frontier) {
    return claim_clear_columns(pattern, columns, [&](std::span<const Slot> neighbours, std::int64_t& read) {
        for (const Slot neighbour : neighbours) {
            ++read;
            if (in_frontier.test(neighbour)) return 0;
        }
        return no_parent;
    });
}

Claims pull_claims(const Pattern& pattern, ClearColumns columns, const Buffer<Slot>& value_of_row) {
    return claim_clear_columns(pattern, columns, [&](std::span<const Slot> neighbours, std::int64_t& read) {
        Slot least = no_parent;
        for (const Slot neighbour : neighbours) least = std::min(least, value_of_row[neighbour]);
        read += static_cast<std::int64_t>(neighbours.size());
        return least;
    });
}

Claims pull_claims(const Pattern& pattern, std::span<const Slot> frontier, const Bitmap& taken, bool any_parent) {
    const ClearColumns columns{0, static_cast<std::size_t>(pattern.column_count), taken};
    if (any_parent) {
        Bitmap in_frontier(columns.count);
        for (const Slot column : frontier) in_frontier.set(column);
        return pull_claims(pattern, columns, in_frontier);
    }
    Buffer<Slot> position(columns.count, no_parent);
    parallel_for(frontier.size(), [&](std::size_t k) { position[frontier[k]] = static_cast<Slot>(k); });
    return pull_claims(pattern, columns, position);
}

}  // namespace semigrid::detail
