// SPMSPV's kernels for any semiring. A thread takes a range of rows, so that no sum depends on the number of threads.
// `admits(row)` is the mask: no product is made for a row that it refuses.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include <semigrid/primitives/containers/matrix.hpp>
#include <semigrid/primitives/detail/sort/sibling_sort.hpp>
#include <semigrid/primitives/detail/spmspv/accumulator.hpp>
#include <semigrid/semirings/semirings.hpp>

namespace semigrid::detail {

struct AdmitsAll {
    bool operator()(Slot /*row*/) const { return true; }
};

struct AdmitsClear {
    const Bitmap::Word* blocked;
    bool operator()(Slot row) const { return (blocked[Bitmap::word_of(row)] & Bitmap::bit_of(row)) == 0; }
};

/// Where each thread's rows begin, and where the last one's end: first_row(thread), rounded to whole bitmap words.
template <class FirstRow>
std::vector<Slot> row_ranges(Slot rows, int threads, FirstRow first_row) {
    constexpr Slot word = Bitmap::word_bits;
    std::vector<Slot> bounds(static_cast<std::size_t>(threads) + 1, rows);
    for (int thread = 0; thread < threads; ++thread) bounds[thread] = first_row(thread) / word * word;
    return bounds;
}

inline std::vector<Slot> equal_row_ranges(Slot rows, int threads) {
    return row_ranges(rows, threads, [&](int thread) { return part_begin(rows, thread, threads); });
}

/// Runs part(thread, begin, end) on each range that has rows. A part gives the number of entries that it read.
template <class Part>
void for_each_row_range(std::span<const Slot> bounds, Part part) {
    std::vector<std::int64_t> read(bounds.size() - 1);
    parallel_parts(read.size(), static_cast<int>(read.size()), [&](int thread, std::size_t, std::size_t) {
        if (bounds[thread] < bounds[thread + 1]) read[thread] = part(thread, bounds[thread], bounds[thread + 1]);
    });
    current_counter().work += std::accumulate(read.begin(), read.end(), std::int64_t{0});
}

/// A result that most rows are in. Each thread writes at its own rows' place, so a full one is never copied.
template <class Y>
class DenseResult {
public:
    explicit DenseResult(std::span<const Slot> bounds) : bounds_(bounds), counts_(bounds.size() - 1) {
        y_.resize(static_cast<std::size_t>(bounds.back()));
    }

    Slot* slots(int thread) { return y_.slots.data() + bounds_[thread]; }
    Y* values(int thread) { return y_.values.data() + bounds_[thread]; }
    void set_count(int thread, std::size_t count) { counts_[thread] = count; }

    Entries<Y> without_gaps() && {
        std::size_t total = 0;
        for (int thread = 0; thread < std::ssize(counts_); total += counts_[thread++]) {
            if (total == static_cast<std::size_t>(bounds_[thread])) continue;
            std::copy(slots(thread), slots(thread) + counts_[thread], y_.slots.data() + total);
            std::copy(values(thread), values(thread) + counts_[thread], y_.values.data() + total);
        }
        y_.resize(total);
        return std::move(y_);
    }

private:
    std::span<const Slot> bounds_;
    std::vector<std::size_t> counts_;
    Entries<Y> y_;
};

/// Where a column's rows from `row` on begin.
inline Slot position_of_row(const Slot* rows, Slot first, Slot last, Slot row) {
    if (first == last || rows[first] >= row) return first;
    if (rows[last - 1] < row) return last;
    // Halving without a branch, which would be mispredicted at every other step.
    for (Slot length = last - first; length > 1; length -= length / 2)
        first += rows[first + length / 2] < row ? length / 2 : 0;
    return first + 1;
}

/// Whether a semiring is, or derives from, one that does not read the matrix's values. It decides what is prefetched.
template <class M, class Operator>
constexpr bool ignores_entries(const SemiringOf<M, Operator>* /*semiring*/) {
    return std::same_as<Operator, Select2nd> || std::same_as<Operator, AlwaysOne>;
}
constexpr bool ignores_entries(const void* /*semiring*/) { return false; }

/// Calls visit(k, first, last) with the entries of columns[k] in the rows [begin, end), and counts them.
template <class S, class A, class Visit>
std::int64_t for_each_column_part(const Storage<A>& block, std::span<const Slot> columns, Slot begin, Slot end,
                                  Visit visit) {
    constexpr std::size_t ahead = 8;
    const Slot* const starts = block.pattern.starts;
    const Slot* const rows = block.pattern.rows;
    const bool to_last_row = end == block.pattern.row_count;
    std::int64_t read = 0;
    for (std::size_t k = 0; k < columns.size(); ++k) {
        if (k + 2 * ahead < columns.size()) {
            const Slot* const coming = starts + columns[k + ahead];
            __builtin_prefetch(starts + columns[k + 2 * ahead]);
            __builtin_prefetch(rows + coming[0]);
            __builtin_prefetch(rows + std::min(coming[0] + 16, coming[1]));
            __builtin_prefetch(rows + std::min(coming[0] + 32, coming[1]));
            if constexpr (!ignores_entries(static_cast<const S*>(nullptr)))
                __builtin_prefetch(block.values + coming[0]);
        }
        Slot first = starts[columns[k]];
        Slot last = starts[columns[k] + 1];
        if (begin > 0) first = position_of_row(rows, first, last, begin);
        if (!to_last_row) last = position_of_row(rows, first, last, end);
        read += last - first;
        visit(k, first, last);
    }
    return read;
}

/// Gives `accumulator` the products of x's columns in the rows [begin, end), and counts the entries read.
template <class S, class A, class X, class Admits, class Sums>
std::int64_t push_columns(const Storage<A>& block, const Entries<X>& x, Slot begin, Slot end, Admits admits,
                          Sums& accumulator) {
    const Slot* const rows = block.pattern.rows;
    const A* const values = block.values;
    const X* const operands = x.values.data();
    if constexpr (std::same_as<Admits, AdmitsAll>) {
        return for_each_column_part<S>(block, x.slots, begin, end, [&](std::size_t k, Slot first, Slot last) {
            const X operand = operands[k];
            for (Slot entry = first; entry < last; ++entry)
                accumulator.add(rows[entry], S::multiply(values[entry], operand));
        });
    }
    // What a mask says cannot be foreseen, so the entries that it admits are first gathered without a branch. The
    // exception is a column whose rows come in runs, as in a mesh: the mask says the same of most of a run.
    constexpr Slot batch = 256;
    std::array<Slot, 2 * std::size_t{batch}> entries;
    std::array<Slot, 2 * std::size_t{batch}> places;  // in x
    const auto add_gathered = [&](Slot count) {
        for (Slot k = 0; k < count; ++k)
            accumulator.add(rows[entries[k]], S::multiply(values[entries[k]], operands[places[k]]));
    };
    Slot count = 0;
    const std::int64_t read =
        for_each_column_part<S>(block, x.slots, begin, end, [&](std::size_t k, Slot entry, Slot last) {
            if (last - entry > 2 && rows[entry + 2] == rows[entry] + 2) {
                add_gathered(std::exchange(count, 0));
                for (const X operand = operands[k]; entry < last; ++entry) {
                    if (admits(rows[entry])) accumulator.add(rows[entry], S::multiply(values[entry], operand));
                }
            }
            while (entry < last) {
                for (const Slot stop = entry + std::min(last - entry, batch); entry < stop; ++entry) {
                    entries[count] = entry;
                    places[count] = static_cast<Slot>(k);
                    count += admits(rows[entry]) ? 1 : 0;
                }
                if (count >= batch) add_gathered(std::exchange(count, 0));
            }
        });
    add_gathered(count);
    return read;
}

/// Every thread looks at every column, which pays only if the columns are long enough to share.
inline int threads_to_push(std::size_t columns, std::size_t entries) {
    return threads_for(entries, std::max(elementwise_grain, 4 * columns));
}

/// part(begin, end, read) gives the entries of a range of rows, and counts the matrix entries that it reads.
template <class Y, class Part>
Entries<Y> push_by_row_ranges(const Pattern& pattern, std::size_t frontier, Part part) {
    const int threads = threads_to_push(frontier, frontier * pattern.mean_length());
    if (threads == 1) return part(0, pattern.row_count, current_counter().work);
    std::vector<Entries<Y>> parts(static_cast<std::size_t>(threads));
    for_each_row_range(equal_row_ranges(pattern.row_count, threads), [&](int thread, Slot begin, Slot end) {
        std::int64_t read = 0;
        parts[thread] = part(begin, end, read);
        return read;
    });
    Entries<Y> all = std::move(parts.front());
    for (const Entries<Y>& later : std::span(parts).subspan(1)) all.append(later);
    return all;
}

/// Column by column, for a narrow frontier. A row's products meet in the frontier's order.
template <class S, class A, class X, class Admits, class Y = Product<S, A, X>>
Entries<Y> push_sparse(const Matrix<A>& matrix, const Entries<X>& x, Admits admits) {
    const Storage<A>& block = storage_of(matrix);
    Y* const sums = workspace_of(matrix).template sums_for<Y>(block.pattern);
    Bitmap& claimed = workspace_of(matrix).clear_mask(block.pattern).bits;
    return push_by_row_ranges<Y>(block.pattern, x.size(), [&](Slot begin, Slot end, std::int64_t& read) {
        Accumulator<S, Y> accumulator{sums, claimed};
        read += push_columns<S>(block, x, begin, end, admits, accumulator);
        return accumulator.finish();
    });
}

/// The same straight into `best`, under Min or Max. Gives the rows that have changed.
template <class S, class A, class X, class Y>
Entries<Y> push_improvements(const Matrix<A>& matrix, const Entries<X>& x, Y* best) {
    const Storage<A>& block = storage_of(matrix);
    Bitmap& seen = workspace_of(matrix).clear_mask(block.pattern).bits;
    return push_by_row_ranges<Y>(block.pattern, x.size(), [&](Slot begin, Slot end, std::int64_t& read) {
        Improver<S, Y> improver{best};
        read += push_columns<S>(block, x, begin, end, AdmitsAll{}, improver);
        return improver.finish(seen);
    });
}

/// A wide frontier's values by column. Those of the other columns are unwritten.
template <class X>
class ByColumn {
public:
    ByColumn(const Entries<X>& x, Slot columns) : count_(static_cast<std::size_t>(columns)), values_(x.values.data()) {
        if (x.size() == count_ && ascends<Slot>(x.slots)) return;
        copy_.resize(count_);
        values_ = copy_.data();
        parallel_for(x.size(), [&, copy = copy_.data()](std::size_t k) { copy[x.slots[k]] = x.values[k]; });
    }

    const X* values() const { return values_; }

private:
    std::size_t count_;
    const X* values_;
    Buffer<X> copy_;
};

template <class X>
Bitmap absent_columns(const Entries<X>& x, Slot columns) {
    Bitmap absent(static_cast<std::size_t>(columns));
    for (const Slot column : x.slots) absent.set(column);
    absent.flip_all();
    return absent;
}

template <class X>
Entries<X> in_column_order(const Entries<X>& x, Slot columns) {
    const ByColumn<X> dense(x, columns);
    Entries<X> sorted;
    sorted.reserve(x.size());
    absent_columns(x, columns).for_each_clear(0, static_cast<std::size_t>(columns), [&](Slot column) {
        sorted.push_back(column, dense.values()[column]);
    });
    return sorted;
}

/// Column by column, for a wide frontier whose columns have `entries` entries. A row's products meet in column order.
template <class S, class A, class X, class Admits, class Y = Product<S, A, X>>
Entries<Y> push_dense(const Matrix<A>& matrix, const Entries<X>& x, std::size_t entries, Admits admits) {
    const Storage<A>& block = storage_of(matrix);
    const Entries<X> sorted = ascends<Slot>(x.slots) ? Entries<X>{} : in_column_order(x, block.pattern.column_count);
    Y* const sums = workspace_of(matrix).template sums_for<Y>(block.pattern);
    Bitmap& claimed = workspace_of(matrix).clear_mask(block.pattern).bits;
    const std::vector<Slot> bounds = equal_row_ranges(block.pattern.row_count, threads_to_push(x.size(), entries));
    DenseResult<Y> y(bounds);
    for_each_row_range(bounds, [&](int thread, Slot begin, Slot end) {
        const DenseAccumulator<S, Y> accumulator(sums, claimed, begin, end);
        const std::int64_t read =
            push_columns<S>(block, sorted.size() > 0 ? sorted : x, begin, end, admits, accumulator);
        y.set_count(thread, accumulator.finish(y.slots(thread), y.values(thread)));
        return read;
    });
    return std::move(y).without_gaps();
}

/// Row by row. `in_frontier(column)` tells which columns x has. On a copy, a row's products meet in column order, as in
/// push_dense: whether there is a copy depends on the threads, and the result must not.
template <class S, class A, class X, class Admits, class InFrontier, class Y = Product<S, A, X>>
Entries<Y> pull_dense(const ByRows& block, const Entries<X>& x, Admits admits, InFrontier in_frontier) {
    const Pattern& pattern = block.pattern;
    const ByColumn<X> dense(x, pattern.row_count);
    const int threads = threads_for(static_cast<std::size_t>(pattern.entries), elementwise_grain);
    const std::vector<Slot> bounds = row_ranges(
        pattern.column_count, threads, [&](int thread) { return pattern.first_column_of_part(thread, threads); });
    DenseResult<Y> y(bounds);
    for_each_row_range(bounds, [&](int thread, Slot begin, Slot end) {
        const Slot* const starts = pattern.starts;
        const Slot* const columns = pattern.rows;
        const auto product = [columns, values = static_cast<const A*>(block.values), operands = dense.values()](
                                 Slot k) -> Y { return S::multiply(values[k], operands[columns[k]]); };
        const auto add = [](const Y& a, const Y& b) -> Y { return S::add(a, b); };
        const bool may_regroup = std::same_as<InFrontier, AdmitsAll> && block.copy == nullptr;
        Slot* const slots = y.slots(thread);
        Y* const sums = y.values(thread);
        std::size_t count = 0;
        std::int64_t read = 0;
        for (Slot row = begin; row < end; ++row) {
            if (!admits(row)) continue;
            const Slot stop = starts[row + 1];
            Slot k = starts[row];
            read += stop - k;
            while (k < stop && !in_frontier(columns[k])) ++k;
            if (k == stop) continue;
            Y sum = product(k++);
            // Four at a time, so that an addition need not wait for the one before.
            for (; may_regroup && k + 3 < stop; k += 4)
                sum = add(sum, add(add(product(k), product(k + 1)), add(product(k + 2), product(k + 3))));
            for (; k < stop; ++k) {
                if (in_frontier(columns[k])) sum = add(sum, product(k));
            }
            slots[count] = row;
            sums[count++] = sum;
        }
        y.set_count(thread, count);
        return read;
    });
    return std::move(y).without_gaps();
}

}  // namespace semigrid::detail
