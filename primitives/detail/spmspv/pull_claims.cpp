// The bottom-up step of Beamer, Asanović and Patterson's direction-optimizing search, with the least parent.
#include <algorithm>
#include <vector>

#include <semigrid/primitives/detail/opaque.hpp>
#include <semigrid/primitives/detail/spmspv/claim_kernel.hpp>
#include <semigrid/primitives/detail/spmspv/row_batches.hpp>
#include <semigrid/primitives/parallel/threads.hpp>

namespace semigrid::detail {
namespace {

/// Each thread lists the clear columns of a stretch. find_parents(list, parents) replaces `no_parent` for those that
/// have one, and counts the entries that it has read.
template <class FindParents>
Claims claim_clear_columns(const Pattern& pattern, ClearColumns columns, FindParents find_parents) {
    std::vector<Claims> parts(
        static_cast<std::size_t>(threads_for(static_cast<std::size_t>(pattern.entries), elementwise_grain)));
    parallel_parts(columns.count, static_cast<int>(parts.size()), [&](int part, std::size_t begin, std::size_t end) {
        Claims claims;
        claims.rows.resize(end - begin + 1);
        Slot* const rows = claims.rows.data();
        std::size_t listed = 0;
        columns.taken.for_each_clear(begin, end, [&](Slot row) {
            rows[listed] = columns.first + row;
            listed += static_cast<std::size_t>(pattern.length(columns.first + row) > 0);
        });
        claims.parents = Buffer<Slot>(listed, no_parent);
        Slot* const parents = claims.parents.data();
        claims.entries_read = find_parents(std::span<const Slot>(rows, listed), parents);
        std::size_t count = 0;
        for (std::size_t k = 0; k < listed; ++k) {
            const Slot parent = parents[k];
            rows[count] = rows[k] - columns.first;
            parents[count] = parent;
            count += static_cast<std::size_t>(parent != no_parent);
        }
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

/// Lowers each column's `least` to the values of its rows in the batch, with no branch on the data.
void lower_by_batch(const RowBatch& batch, std::size_t count, const Slot* value_of_row, Slot* least) {
    std::array<Slot, RowBatch::room> values;
    for (std::size_t k = 0; k < count; ++k) values[k] = opaque(value_of_row[batch.rows[k]]);
    Slot column = batch.parents[0];
    Slot so_far = least[column];
    for (std::size_t k = 0; k < count; ++k) {
        // No value has a bit that no_parent lacks.
        const Slot restart = opaque(static_cast<Slot>(batch.parents[k] != column)) * no_parent;
        column = batch.parents[k];
        least[column] = so_far = std::min(so_far | restart, values[k]);
    }
}

}  // namespace

Claims pull_claims(const Pattern& pattern, ClearColumns columns, const Bitmap& in_frontier) {
    return claim_clear_columns(pattern, columns, [&](std::span<const Slot> list, Slot* parents) {
        constexpr std::size_t ahead = 16;
        std::int64_t read = 0;
        for (std::size_t k = 0; k < list.size(); ++k) {
            if (k + ahead < list.size()) __builtin_prefetch(pattern.column(list[k + ahead]).data());
            for (const Slot neighbour : pattern.column(list[k])) {
                ++read;
                if (!in_frontier.test(neighbour)) continue;
                parents[k] = 0;
                break;
            }
        }
        return read;
    });
}

Claims pull_claims(const Pattern& pattern, ClearColumns columns, const Buffer<Slot>& value_of_row) {
    return claim_clear_columns(pattern, columns, [&](std::span<const Slot> list, Slot* parents) {
        return for_each_row_batch(pattern, list, 0, list.size(), [&](const RowBatch& batch, std::size_t count) {
            lower_by_batch(batch, count, value_of_row.data(), parents);
        });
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
