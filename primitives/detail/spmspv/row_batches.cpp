#include <semigrid/primitives/detail/spmspv/row_batches.hpp>

#include <cstring>

#include <semigrid/primitives/detail/opaque.hpp>
#include <semigrid/primitives/detail/widest_vectors.hpp>

namespace semigrid::detail {
namespace {

using FourSlots [[gnu::vector_size(4 * sizeof(Slot))]] = Slot;
using EightSlots [[gnu::vector_size(8 * sizeof(Slot))]] = Slot;

/// Puts a vector of rows into the batch, from `place` on.
template <class Vector>
[[gnu::always_inline]] inline void put_rows(const Slot* rows, Slot parent, RowBatch& batch, std::size_t place) {
    Vector lanes;
    std::memcpy(&lanes, rows, sizeof(Vector));
    std::memcpy(&batch.rows[place], &lanes, sizeof(Vector));
    lanes = Vector{} + parent;
    std::memcpy(&batch.parents[place], &lanes, sizeof(Vector));
}

/// Puts a column of any length into a batch that has `count` rows, and gives the new count.
std::size_t put_column(std::span<const Slot> rows, Slot parent, RowBatch& batch, std::size_t count,
                       const UseBatch& use) {
    constexpr std::size_t width = 8;
    while (!rows.empty()) {
        const std::size_t length = std::min(rows.size(), RowBatch::full);
        if (length < width) {
            std::copy_n(rows.data(), length, &batch.rows[count]);
            std::fill_n(&batch.parents[count], width, parent);
        } else {
            for (std::size_t k = 0; k < length - width; k = opaque(k + width))
                put_rows<EightSlots>(&rows[k], parent, batch, count + k);
            put_rows<EightSlots>(&rows[length - width], parent, batch, count + length - width);
        }
        rows = rows.subspan(length);
        count += length;
        if (count >= RowBatch::full) use(batch, std::exchange(count, 0));
    }
    return count;
}

/// The usual column fits in this many vectors. It always takes them all, and they overlap if it is shorter.
template <class Vector, std::size_t Vectors>
struct UsualColumn {
    static constexpr std::size_t width = sizeof(Vector) / sizeof(Slot);
    static constexpr std::size_t longest = Vectors * width;

    /// Asks for the cache lines that a copy will read. The processor finds those of a long column by itself.
    [[gnu::always_inline]] static void prefetch(std::span<const Slot> rows) {
        constexpr std::size_t line = 64 / sizeof(Slot);
        const std::size_t last = std::max(rows.size(), width) - 1;
        __builtin_prefetch(rows.data());
        if constexpr (longest > line) {
            __builtin_prefetch(rows.data() + std::min(last, line));
            for (std::size_t k = 2 * line; k < std::min(last, 8 * line); k += line) __builtin_prefetch(&rows[k]);
        }
        __builtin_prefetch(rows.data() + last);
    }

    /// It reads past the end of a column that is shorter than one vector.
    [[gnu::always_inline]] static void put(std::span<const Slot> rows, Slot parent, RowBatch& batch,
                                           std::size_t count) {
        const std::size_t last = opaque(std::max(rows.size(), width)) - width;
        put_rows<Vector>(rows.data(), parent, batch, count);
        for (std::size_t vector = 1; vector < Vectors; ++vector) {
            const std::size_t k = std::min(vector * width, opaque(last));
            put_rows<Vector>(rows.data() + k, parent, batch, count + k);
        }
    }
};

/// The pattern is a copy, so that it stays in registers.
template <class Usual>
std::size_t walk_columns(const Pattern pattern, std::span<const Slot> columns, std::size_t begin, const UseBatch& use) {
    constexpr std::size_t ahead = 16;
    constexpr Slot cached_entries = 1 << 16;
    const std::size_t end = columns.size();
    const std::size_t fetched_end = pattern.entries > cached_entries ? end : 0;
    const auto prefetch_bounds = [&](std::size_t k) {
        __builtin_prefetch(pattern.starts + columns[k]);
        __builtin_prefetch(pattern.starts + columns[k] + 1);
    };
    for (std::size_t k = begin; k < std::min(fetched_end, begin + 2 * ahead); ++k) prefetch_bounds(k);
    for (std::size_t k = begin; k < std::min(fetched_end, begin + ahead); ++k)
        Usual::prefetch(pattern.column(columns[k]));

    const Slot last_whole_vector = pattern.entries - static_cast<Slot>(Usual::width);
    RowBatch batch;
    std::size_t count = 0;
    std::size_t read = 0;
    for (std::size_t k = begin; k < end; ++k) {
        if (k + 2 * ahead < fetched_end) prefetch_bounds(k + 2 * ahead);
        if (k + ahead < fetched_end) Usual::prefetch(pattern.column(columns[k + ahead]));
        const std::span<const Slot> rows = pattern.column(columns[k]);
        read += rows.size();
        if (rows.size() <= Usual::longest && pattern.starts[columns[k]] <= last_whole_vector) [[likely]] {
            Usual::put(rows, static_cast<Slot>(k), batch, count);
            count += rows.size();
            if (count >= RowBatch::full) use(batch, std::exchange(count, 0));
        } else {
            count = put_column(rows, static_cast<Slot>(k), batch, count, use);
        }
    }
    if (count > 0) use(batch, count);
    return read;
}

}  // namespace

std::int64_t for_each_row_batch(const Pattern& pattern, std::span<const Slot> columns, std::size_t begin,
                                std::size_t end, const UseBatch& use) {
    const std::size_t mean = pattern.mean_length();
    columns = columns.first(end);
    std::size_t read = 0;
    with_widest_vectors([&] {
        if (mean <= 2) {
            read = walk_columns<UsualColumn<FourSlots, 1>>(pattern, columns, begin, use);
        } else if (mean <= 4) {
            read = walk_columns<UsualColumn<FourSlots, 2>>(pattern, columns, begin, use);
        } else if (mean <= 10) {
            read = walk_columns<UsualColumn<EightSlots, 2>>(pattern, columns, begin, use);
        } else {
            read = walk_columns<UsualColumn<EightSlots, 4>>(pattern, columns, begin, use);
        }
    });
    return static_cast<std::int64_t>(read);
}

}  // namespace semigrid::detail
