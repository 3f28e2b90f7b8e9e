// A block with fewer entries: those that are flagged, or the greatest of each column.
#pragma once

#include <numeric>

#include <semigrid/primitives/containers/sparse_vector.hpp>
#include <semigrid/primitives/detail/construct/by_columns.hpp>
#include <semigrid/primitives/detail/storage/side_values.hpp>

namespace semigrid::detail {

/// The entries k for which kept[k] holds. No loop branches on the flags.
template <class T>
Storage<T> flagged_entries(const Storage<T>& block, const bool* kept) {
    const Pattern& pattern = block.pattern;
    CscArrays<T> csc{pattern.row_count, pattern.column_count};
    csc.starts.resize(static_cast<std::size_t>(pattern.column_count) + 1);
    Slot* const starts = csc.starts.data();
    const std::vector<Slot> runs = runs_of_equal_entries(pattern);
    std::vector<Slot> before(runs.size());  // how many are kept before each run
    const auto for_each_run = [&](auto work) {
        parallel_parts(runs.size() - 1, static_cast<int>(runs.size()) - 1,
                       [&](int part, std::size_t, std::size_t) { work(part, runs[part], runs[part + 1]); });
    };
    for_each_run([&](int part, Slot begin, Slot end) {
        const auto* const flags = reinterpret_cast<const std::uint8_t*>(kept);
        before[part + 1] = std::accumulate(flags + pattern.starts[begin], flags + pattern.starts[end], Slot{0});
    });
    std::partial_sum(before.begin(), before.end(), before.begin());
    starts[pattern.column_count] = csc.entries = before.back();
    csc.rows.resize(static_cast<std::size_t>(csc.entries));
    csc.values.resize(csc.rows.size());
    for_each_run([&](int part, Slot begin, Slot end) {
        const Pattern from = pattern;
        const T* const from_values = block.values;
        Slot* const rows = csc.rows.data();
        T* const values = csc.values.data();
        // An entry is written before its flag is read, so the run stops at its last kept one.
        Slot last = from.starts[end];
        while (last > from.starts[begin] && !kept[last - 1]) --last;
        for (Slot column = begin, count = before[part]; column < end; ++column) {
            starts[column] = count;
            for (Slot k = from.starts[column], stop = std::min(from.starts[column + 1], last); k < stop; ++k) {
                rows[count] = from.rows[k];
                values[count] = from_values[k];
                count += static_cast<Slot>(kept[k]);
            }
        }
    });
    return stored(std::move(csc));
}

/// A copy in which edit(entries, first) has been called on each column, which then lies from `first` on.
template <class T, class Edit>
Storage<T> with_columns_edited(const Storage<T>& block, const Edit& edit) {
    const Pattern& pattern = block.pattern;
    const auto copy_and_edit = [&](Slot column, Entries<T>& entries) {
        const std::size_t first = entries.size();
        entries.slots.append(pattern.column(column));
        entries.values.append({block.values + pattern.starts[column], pattern.column(column).size()});
        edit(entries, first);
    };
    return block_by_columns<T>(pattern.row_count, runs_of_equal_entries(pattern), most_block_entries,
                               [&] { return copy_and_edit; });
}

/// Orders by falling value, with NaN last.
template <class T>
struct Falling {
    T value;
    friend bool operator<(const Falling& a, const Falling& b) { return descends_to(a.value, b.value); }
};

/// An entry's place among the greatest: ties go to the lower index.
template <class T>
using Standing = Indexed<Falling<T>>;

/// The standing of the last of the `most` greatest, which must be there. It reorders them.
template <class T>
Standing<T> last_of_greatest(Buffer<Standing<T>>& standings, std::size_t most) {
    std::nth_element(standings.begin(), standings.begin() + most - 1, standings.end());
    return standings[most - 1];
}

/// Of the entries from `first` on, keeps the `most` greatest, in their order. index_of(slot) breaks ties.
template <class T, class IndexOf>
void keep_greatest(Entries<T>& entries, std::size_t first, std::size_t most, IndexOf index_of) {
    if (entries.size() - first <= most) return;
    if (most == 0) return entries.resize(first);
    const auto standing_of = [&](std::size_t k) {
        return Standing<T>{{entries.values[k]}, index_of(entries.slots[k])};
    };
    Buffer<Standing<T>> standings(entries.size() - first);
    for (std::size_t k = 0; k < standings.size(); ++k) standings[k] = standing_of(first + k);
    const Standing<T> last = last_of_greatest(standings, most);
    entries.keep_from(first, [&](std::size_t k) { return !(last < standing_of(k)); });
}

/// The standing of the last of a column's greatest, if it has more.
template <class T>
struct Cutoff {
    Standing<T> last{};
    bool is_set = false;
};

/// Each column's cutoff over all its blocks, which have at most `most` entries in it each. Collective.
template <class T>
DenseVector<Cutoff<T>> column_cutoffs(const Matrix<T>& matrix, std::size_t most) {
    struct Candidate {
        Slot slot;
        Standing<T> standing;
    };
    const Layout& columns = matrix.columns();
    DenseVector<Cutoff<T>> cutoffs(columns, {});
    if (!columns.grid().is_member()) return cutoffs;
    const Storage<T>& block = storage_of(matrix);
    const BlockSide side = column_side(columns);
    const SideIndices rows(matrix.rows(), Side::rows);
    Parcels<Candidate> candidates{{}, {0}};
    for (int piece = 0; piece < side.owners.count; ++piece) {
        for (Slot first = side.bounds()[piece], column = first; column < side.bounds()[piece + 1]; ++column) {
            for (Slot k = block.pattern.starts[column]; k < block.pattern.starts[column + 1]; ++k)
                candidates.items.push_back({column - first, {{block.values[k]}, rows.reader()(block.pattern.rows[k])}});
        }
        candidates.offsets.push_back(candidates.items.size());
    }
    candidates = to_owners(columns.grid(), side, candidates);

    std::vector<std::size_t> next = candidates.offsets;
    Buffer<Standing<T>> standings;
    for (Slot slot = 0; slot < static_cast<Slot>(columns.local_size()); ++slot, standings.clear()) {
        for (std::size_t holder = 0; holder < candidates.count(); ++holder) {
            for (std::size_t& k = next[holder]; k < candidates.offsets[holder + 1] && candidates.items[k].slot == slot;
                 ++k)
                standings.push_back(candidates.items[k].standing);
        }
        if (standings.size() > most) cutoffs[slot] = {last_of_greatest(standings, most), true};
    }
    return cutoffs;
}

}  // namespace semigrid::detail
