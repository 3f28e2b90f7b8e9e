#include <semigrid/primitives/detail/spmspv/by_rows.hpp>

#include <unistd.h>

#include <cstring>

#include <semigrid/primitives/detail/construct/pattern_scan.hpp>
#include <semigrid/primitives/model/tuning.hpp>

namespace semigrid::detail {
namespace {

struct TransposedArrays {
    Buffer<Slot> starts;
    Buffer<Slot> columns;
    Buffer<std::byte> values;
};

/// Moves the entries of the columns [begin, end) to next[row]++. `value_bytes` is a constant where it can be.
template <class Size>
void scatter_columns(const Pattern& pattern, const std::byte* values, Size value_bytes, Slot begin, Slot end,
                     Slot* next, TransposedArrays& arrays) {
    constexpr Slot ahead = 16;
    const Slot* const rows = pattern.rows;
    Slot* const columns = arrays.columns.data();
    std::byte* const moved = arrays.values.data();
    const Slot last_to_prefetch = pattern.entries - 2 * ahead;
    for (Slot column = begin; column < end; ++column) {
        for (Slot k = pattern.starts[column], stop = pattern.starts[column + 1]; k < stop; ++k) {
            if (k < last_to_prefetch) {
                __builtin_prefetch(next + rows[k + 2 * ahead], 1);
                __builtin_prefetch(columns + next[rows[k + ahead]], 1);
                __builtin_prefetch(moved + next[rows[k + ahead]] * value_bytes, 1);
            }
            const Slot place = next[rows[k]]++;
            columns[place] = column;
            std::memcpy(moved + place * value_bytes, values + k * value_bytes, value_bytes);
        }
    }
}

/// Other ranks may be asking at the same moment, so each counts on its cores' share of what is free.
bool memory_is_plentiful_for(double bytes) {
    const auto figure = [](int name) { return static_cast<double>(sysconf(name)); };
    const double share = std::min(1.0, max_threads() / figure(_SC_NPROCESSORS_ONLN));
    return 4 * bytes < share * figure(_SC_AVPHYS_PAGES) * figure(_SC_PAGESIZE);
}

}  // namespace

// A counting sort by row. Each thread counts and moves a run of columns.
ByRows transposed_copy(const Pattern& pattern, const std::byte* values, std::size_t value_bytes) {
    const auto entries = static_cast<std::size_t>(pattern.entries);
    const auto rows = static_cast<std::size_t>(pattern.row_count);
    const auto arrays = std::make_shared<TransposedArrays>(
        TransposedArrays{Buffer<Slot>(rows + 1), Buffer<Slot>(entries), Buffer<std::byte>(entries * value_bytes)});
    const int threads = threads_for(entries, std::max(rows, elementwise_grain));  // each needs a count for every row
    std::vector<Buffer<Slot>> next(static_cast<std::size_t>(threads));
    const auto for_each_run = [&](auto work) {
        parallel_parts(next.size(), threads, [&](int part, std::size_t, std::size_t) {
            work(pattern.first_column_of_part(part, threads), pattern.first_column_of_part(part + 1, threads),
                 next[part]);
        });
    };
    for_each_run([&](Slot begin, Slot end, Buffer<Slot>& counts) {
        counts = Buffer<Slot>(rows, 0);
        for (const Slot row : std::span(pattern.rows + pattern.starts[begin], pattern.rows + pattern.starts[end]))
            ++counts[row];
    });
    Slot total = 0;
    for (std::size_t row = 0; row < rows; ++row) {
        arrays->starts[row] = total;
        for (Buffer<Slot>& counts : next) total += std::exchange(counts[row], total);
    }
    arrays->starts[rows] = total;
    for_each_run([&](Slot begin, Slot end, Buffer<Slot>& places) {
        const auto scatter = [&](auto size) {
            scatter_columns(pattern, values, size, begin, end, places.data(), *arrays);
        };
        if (value_bytes == 1) return scatter(std::integral_constant<std::size_t, 1>());
        if (value_bytes == 4) return scatter(std::integral_constant<std::size_t, 4>());
        if (value_bytes == 8) return scatter(std::integral_constant<std::size_t, 8>());
        scatter(value_bytes);
    });
    return {{arrays->starts.data(), arrays->columns.data(), pattern.column_count, pattern.row_count, pattern.entries},
            arrays->values.data(),
            arrays};
}

const ByRows* by_rows(const Pattern& pattern, const void* values, std::size_t value_bytes, bool known_symmetric,
                      Workspace& workspace) {
    if (workspace.values_are_exposed) return nullptr;
    const Index earlier = workspace.wide_products++;
    if (earlier == 0 && (known_symmetric || equals_its_transpose(pattern, values, value_bytes)))
        workspace.by_rows = {pattern, values};
    const double bytes = static_cast<double>(sizeof(Slot) + value_bytes) * pattern.entries;
    if (!workspace.by_rows && earlier >= tuning().products_before_a_copy &&
        threads_for(static_cast<std::size_t>(pattern.entries), elementwise_grain) > 1 &&
        memory_is_plentiful_for(bytes)) {
        try {
            workspace.by_rows = transposed_copy(pattern, static_cast<const std::byte*>(values), value_bytes);
        } catch (const std::bad_alloc&) {
            return nullptr;  // the products do without
        }
    }
    return workspace.by_rows ? &*workspace.by_rows : nullptr;
}

}  // namespace semigrid::detail
