#include <semigrid/primitives/detail/construct/local_rows.hpp>

#include <semigrid/primitives/detail/construct/sort_column.hpp>
#include <semigrid/primitives/detail/widest_vectors.hpp>

namespace semigrid::detail {
namespace {

LocalRows holding(Slot first, CscArrays<Present> csc) {
    const auto arrays = std::make_shared<const CscArrays<Present>>(std::move(csc));
    return {first,
            {arrays->starts.data(), arrays->rows.data(), arrays->row_count, arrays->column_count, arrays->entries},
            arrays};
}

template <class I>
LocalRows narrowed_copy(const CsrRows<I>& csr, Slot first) {
    const auto count = static_cast<std::size_t>(csr.rows);
    const Index skipped = count > 0 ? csr.offsets[0] : 0;
    const auto entries = static_cast<std::size_t>(count > 0 ? csr.offsets[count] - skipped : 0);
    CscArrays<Present> csc = room_for_block(static_cast<Slot>(csr.columns), static_cast<Slot>(count), entries);
    csc.entries = static_cast<Slot>(entries);
    parallel_for(count, [&, starts = csc.starts.data()](std::size_t row) {
        starts[row + 1] = static_cast<Slot>(csr.offsets[row + 1] - skipped);
    });
    if (entries == 0) return holding(first, std::move(csc));
    using Unsigned = std::make_unsigned_t<I>;
    parallel_parts(entries, threads_for(entries, elementwise_grain), [&](int, std::size_t begin, std::size_t end) {
        with_widest_vectors([=, from = csr.indices + (skipped - csr.base), to = csc.rows.data(),
                             base = static_cast<Unsigned>(csr.base), outside = static_cast<Unsigned>(csr.columns)] {
            for (std::size_t k = begin; k < end; ++k)
                to[k] = static_cast<Slot>(std::min(static_cast<Unsigned>(from[k]) - base, outside));
        });
    });
    return holding(first, std::move(csc));
}

/// Gives the number of distinct indices, which it leaves first and in order.
std::size_t sort_row(Slot* indices, std::size_t length) {
    sort_column(indices, length);
    unsigned descents = 0;
    for (std::size_t k = 1; k < length; ++k) descents += static_cast<unsigned>(indices[k - 1] >= indices[k]);
    if (descents == 0) return length;
    sort_long_column(indices, length);
    return static_cast<std::size_t>(std::unique(indices, indices + length) - indices);
}

}  // namespace

CscArrays<Present> room_for_block(Slot rows, Slot columns, std::size_t entries) {
    CscArrays<Present> csc{rows, columns, 0, Buffer<Slot>(static_cast<std::size_t>(columns) + 1),
                           Buffer<Slot>(entries)};
    csc.starts[0] = 0;
    return csc;
}

LocalRows as_local_rows(const CsrRows<std::int32_t>& csr, Slot first) {
    if (csr.rows == 0 || csr.base != 0 || csr.offsets[0] != 0) return narrowed_copy(csr, first);
    return {
        first,
        {csr.offsets, csr.indices, static_cast<Slot>(csr.columns), static_cast<Slot>(csr.rows), csr.offsets[csr.rows]}};
}

LocalRows as_local_rows(const CsrRows<std::int64_t>& csr, Slot first) { return narrowed_copy(csr, first); }

LocalRows sorted_without_repeats(const LocalRows& rows) {
    const Pattern& pattern = rows.pattern;
    CscArrays<Present> csc = room_for_block(pattern.row_count, pattern.column_count, pattern.entries);
    Slot* const lengths = csc.starts.data() + 1;
    const int threads = threads_for(static_cast<std::size_t>(pattern.entries), elementwise_grain);
    parallel_parts(static_cast<std::size_t>(threads), threads, [&](int part, std::size_t, std::size_t) {
        const Slot end = pattern.first_column_of_part(part + 1, threads);
        with_widest_vectors([&] {
            Buffer<Slot> scratch;
            for (Slot row = pattern.first_column_of_part(part, threads); row < end; ++row) {
                const std::span<const Slot> indices = pattern.column(row);
                scratch.reserve(indices.size() + overrun);
                std::copy(indices.begin(), indices.end(), scratch.data());
                lengths[row] = static_cast<Slot>(sort_row(scratch.data(), indices.size()));
                std::copy_n(scratch.data(), lengths[row], csc.rows.data() + pattern.starts[row]);
            }
        });
    });
    for (Slot row = 0; row < pattern.column_count; ++row) {
        if (csc.entries < pattern.starts[row])
            std::copy_n(csc.rows.data() + pattern.starts[row], lengths[row], csc.rows.data() + csc.entries);
        csc.entries += lengths[row];
        csc.starts[row + 1] = csc.entries;
    }
    return holding(rows.first, std::move(csc));
}

void drop_loops(const LocalRows& rows, CscArrays<Present>& target) {
    const Pattern pattern = rows.pattern;
    Slot* const kept = target.rows.data();
    Slot count = 0;
    // The entries between two loops move as one stretch.
    Slot stretch = 0;
    const auto move_stretch = [&](Slot end) {
        if (end > stretch) std::memmove(kept + count, pattern.rows + stretch, sizeof(Slot) * (end - stretch));
        count += end - stretch;
    };
    for (Slot row = 0, begin = 0; row < pattern.column_count; ++row) {
        const Slot end = pattern.starts[row + 1];
        Slot diagonal = begin;
        for (Slot k = begin; k < end; ++k) diagonal += static_cast<Slot>(pattern.rows[k] < rows.first + row);
        if (diagonal < end && pattern.rows[diagonal] == rows.first + row) {
            move_stretch(diagonal);
            stretch = diagonal + 1;
        }
        target.starts[row + 1] = count + (end - stretch);
        begin = end;
    }
    move_stretch(pattern.entries);
    target.entries = count;
}

CscArrays<Present> with_mirror_images(const Pattern& rows) {
    const Slot order = rows.column_count;
    const int threads = threads_for(static_cast<std::size_t>(rows.entries), elementwise_grain);
    BlockBuilder<Present, Or> builder(order, order, threads);
    parallel_parts(static_cast<std::size_t>(threads), threads, [&](int part, std::size_t, std::size_t) {
        const Slot end = rows.first_column_of_part(part + 1, threads);
        for (Slot row = rows.first_column_of_part(part, threads); row < end; ++row) {
            for (const Slot column : rows.column(row)) {
                if (column != row) builder.lane(part).add({row, column, {}});
            }
        }
    });
    const CscArrays<Present> mirrored = builder.finish();
    if (mirrored.entries == 0) return {order, order};

    CscArrays<Present> both = room_for_block(order, order, std::size_t{2} * mirrored.entries + 1);
    for (Slot vertex = 0; vertex < order; ++vertex) {
        const std::span<const Slot> own = rows.column(vertex);
        Slot* const merged = both.rows.data() + both.entries;
        Slot* const end = std::set_union(own.begin(), own.end(), mirrored.rows.data() + mirrored.starts[vertex],
                                         mirrored.rows.data() + mirrored.starts[vertex + 1], merged);
        both.entries += static_cast<Slot>(std::remove(merged, end, vertex) - merged);
        both.starts[vertex + 1] = both.entries;
    }
    return both;
}

}  // namespace semigrid::detail
