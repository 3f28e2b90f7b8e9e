// Makes a block column by column, where a column's length is not known before it is made.
#pragma once

#include <atomic>
#include <vector>

#include <semigrid/primitives/containers/sparse_vector.hpp>
#include <semigrid/primitives/detail/storage/storage.hpp>

namespace semigrid::detail {

/// Throws a LocalError that a block would have over `most` entries, for want of memory or of 32-bit positions.
[[noreturn]] void refuse_block_size(Index most);

/// Where each thread's run of the pattern's columns begins, and where the last one ends.
std::vector<Slot> runs_of_equal_entries(const Pattern& pattern);

/// Each of `runs` has a thread, which calls make_kernel() once, and then kernel(column, entries) for its columns in
/// turn. That appends the column, by ascending row. Throws a LocalError soon after there are over `most_entries`.
template <class T, class MakeKernel>
Storage<T> block_by_columns(Slot row_count, std::span<const Slot> runs, Index most_entries, MakeKernel make_kernel) {
    constexpr std::size_t entries_between_checks = 1 << 18;
    const int threads = static_cast<int>(runs.size()) - 1;
    CscArrays<T> csc{row_count, runs.back()};
    csc.starts = Buffer<Slot>(static_cast<std::size_t>(runs.back()) + 1);
    Slot* const starts = csc.starts.data();
    std::vector<Entries<T>> parts(runs.size() - 1);
    std::atomic<Index> total = 0;
    const auto count = [&](std::size_t more) {
        if ((total += static_cast<Index>(more)) > most_entries) refuse_block_size(most_entries);
    };
    parallel_parts(parts.size(), threads, [&](int part, std::size_t, std::size_t) {
        auto kernel = make_kernel();
        Entries<T> entries;
        std::size_t counted = 0;
        for (Slot column = runs[part], end = runs[part + 1]; column < end; ++column) {
            starts[column] = static_cast<Slot>(entries.size());
            kernel(column, entries);
            if (entries.size() - counted > entries_between_checks)
                count(entries.size() - std::exchange(counted, entries.size()));
        }
        count(entries.size() - counted);
        parts[part] = std::move(entries);
    });

    Entries<T> all = std::move(parts.front());
    for (int part = 1; part < threads; ++part) {
        const Entries<T> later = std::move(parts[part]);
        const std::size_t before = all.size();
        all.resize(before + later.size());
        parallel_for(later.size(),
                     [&, rows = all.slots.data() + before, values = all.values.data() + before](std::size_t k) {
                         rows[k] = later.slots[k];
                         values[k] = later.values[k];
                     });
        for (Slot column = runs[part]; column < runs[part + 1]; ++column) starts[column] += static_cast<Slot>(before);
    }
    starts[runs.back()] = csc.entries = static_cast<Slot>(all.size());
    csc.rows = std::move(all.slots);
    csc.values = std::move(all.values);
    return stored(std::move(csc));
}

}  // namespace semigrid::detail
