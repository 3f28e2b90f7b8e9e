// One rank's block of a matrix, in the compressed sparse columns (CSC) of CombBLAS's SpCCols.
#pragma once

#include <algorithm>
#include <memory>
#include <span>

#include <semigrid/primitives/detail/memory/deferred.hpp>
#include <semigrid/primitives/model/buffer.hpp>
#include <semigrid/primitives/parallel/threads.hpp>

namespace semigrid::detail {

/// Rows ascend within a column.
struct Pattern {
    const Slot* starts = nullptr;
    const Slot* rows = nullptr;
    Slot row_count = 0;
    Slot column_count = 0;
    Slot entries = 0;

    Slot length(Slot column) const { return starts[column + 1] - starts[column]; }
    std::span<const Slot> column(Slot column) const { return {rows + starts[column], rows + starts[column + 1]}; }
    std::size_t mean_length() const { return static_cast<std::size_t>(entries / column_count) + 1; }

    /// Where a run of columns begins, of `parts` runs with nearly equal numbers of entries.
    Slot first_column_of_part(int part, int parts) const {
        if (part == parts) return column_count;
        return static_cast<Slot>(std::lower_bound(starts, starts + column_count, part_begin(entries, part, parts)) -
                                 starts);
    }

    /// Calls work(begin, end) for such runs, a thread each.
    template <class Work>
    void for_each_run_of_columns(Work work) const {
        const int parts = threads_for(static_cast<std::size_t>(entries), elementwise_grain);
        parallel_parts(static_cast<std::size_t>(parts), parts, [&](int part, std::size_t, std::size_t) {
            work(first_column_of_part(part, parts), first_column_of_part(part + 1, parts));
        });
    }
};

/// The value of an entry that has none.
struct Present {};

/// A block while it is made. With no entry, it needs no arrays.
template <class V>
struct CscArrays {
    Slot row_count = 0;
    Slot column_count = 0;
    Slot entries = 0;
    Buffer<Slot> starts{};
    Buffer<Slot> rows{};
    Buffer<V> values{};
};

/// Where a block's arrays are, and what keeps them alive. Matrices may share a pattern, or values too.
template <class T>
struct Storage {
    Pattern pattern;
    const T* values = nullptr;
    std::shared_ptr<const void> pattern_owner{};  // null if the arrays are the caller's
    std::shared_ptr<const void> values_owner{};
    bool symmetric_pattern = false;  // of the whole matrix, with the same layout on both sides
    bool symmetric = false;          // and its values too

    // A graph may stand on its caller's arrays. It then has no values, and its pattern has `loops` diagonal entries
    // that are no part of it. On one rank, its rows need not ascend. That serves a search, and everything else takes
    // the completed copy.
    Slot loops = 0;
    std::shared_ptr<Deferred<Storage>> completed{};
};

/// The pattern of `block`, with other values.
template <class T, class Old>
Storage<T> with_values(const Storage<Old>& block, Buffer<T> values) {
    const auto owner = std::make_shared<const Buffer<T>>(std::move(values));
    return {block.pattern, owner->data(), block.pattern_owner, owner, block.symmetric_pattern};
}

template <class T>
Storage<T> stored(CscArrays<T> csc) {
    if (csc.entries == 0) csc.starts = Buffer<Slot>(static_cast<std::size_t>(csc.column_count) + 1, 0);
    Buffer<T> values = std::move(csc.values);
    const auto owner = std::make_shared<const CscArrays<T>>(std::move(csc));
    const Pattern pattern{owner->starts.data(), owner->rows.data(), owner->row_count, owner->column_count,
                          owner->entries};
    return with_values(Storage<T>{.pattern = pattern, .pattern_owner = owner}, std::move(values));
}

/// A block of a symmetric pattern, as a Graph keeps it.
inline Storage<bool> graph_storage(CscArrays<Present> csc) {
    Storage<bool> block =
        stored<bool>({csc.row_count, csc.column_count, csc.entries, std::move(csc.starts), std::move(csc.rows),
                      Buffer<bool>(static_cast<std::size_t>(csc.entries), true)});
    block.symmetric = block.symmetric_pattern = true;
    return block;
}

}  // namespace semigrid::detail
