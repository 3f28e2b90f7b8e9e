// SPMSPV on one rank's block. It picks a kernel from the semiring and the operands.
#pragma once

#include <algorithm>
#include <vector>

#include <semigrid/primitives/containers/matrix.hpp>
#include <semigrid/primitives/containers/sparse_vector.hpp>
#include <semigrid/primitives/detail/sort/sibling_sort.hpp>
#include <semigrid/primitives/detail/spmspv/claim_kernel.hpp>

namespace semigrid::detail {

/// The sparse accumulator of Gilbert, Moler and Schreiber. Threads may share the arrays if their rows share no word.
template <class S, class Y>
struct Accumulator {
    Y* sums;
    Bitmap& claimed;
    Entries<Y> result{};

    void add(Slot row, const Y& product) {
        if (claimed.claim(row)) {
            sums[row] = product;
            result.slots.push_back(row);
        } else {
            sums[row] = S::add(sums[row], product);
        }
    }

    Entries<Y> finish() {
        result.values.resize(result.size());
        for (std::size_t k = 0; k < result.size(); ++k) result.values[k] = sums[result.slots[k]];
        claimed.reset(result.slots);
        return std::move(result);
    }
};

/// Runs part(begin, end, entries read) on ranges of whole bitmap words of rows, and joins the results.
template <class Y, class Part>
Entries<Y> by_row_ranges(const Pattern& pattern, int threads, Part part) {
    const std::size_t words = static_cast<std::size_t>(pattern.row_count) / Bitmap::word_bits + 1;
    std::vector<std::pair<Entries<Y>, std::int64_t>> parts(static_cast<std::size_t>(threads));
    const auto row = [&](std::size_t word) {
        return static_cast<Slot>(std::min<std::size_t>(word * Bitmap::word_bits, pattern.row_count));
    };
    parallel_parts(words, threads, [&](int thread, std::size_t begin, std::size_t end) {
        std::int64_t read = 0;
        if (begin < end) parts[thread].first = part(row(begin), row(end), read);
        parts[thread].second = read;
    });
    Entries<Y> all = std::move(parts.front().first);
    for (const auto& [entries, read] : parts) {
        all.append(entries);
        current_counter().work += read;
    }
    return all;
}

/// Any semiring, column by column. Each thread takes a range of rows, so a row's products meet in frontier order.
template <class S, class A, class X, class Y = Product<S, A, X>>
Entries<Y> push_sums(const Matrix<A>& matrix, const Entries<X>& x, const Bitmap* blocked) {
    const Pattern& pattern = storage_of(matrix).pattern;
    const A* const values = storage_of(matrix).values;
    Y* const sums = workspace_of(matrix).template sums_for<Y>(pattern);
    Bitmap& claimed = workspace_of(matrix).clear_mask(pattern).bits;
    // Every thread looks at every column, which pays only if the columns are long enough to share.
    const std::size_t grain = std::max(elementwise_grain, 4 * x.size());
    const int threads = threads_for(x.size() * pattern.mean_length(), grain);
    return by_row_ranges<Y>(pattern, threads, [&](Slot begin, Slot end, std::int64_t& read) {
        constexpr std::size_t ahead = 8;
        Accumulator<S, Y> accumulator{sums, claimed};
        for (std::size_t k = 0; k < x.size(); ++k) {
            if (k + 2 * ahead < x.size()) __builtin_prefetch(pattern.starts + x.slots[k + 2 * ahead]);
            if (k + ahead < x.size()) __builtin_prefetch(pattern.rows + pattern.starts[x.slots[k + ahead]]);
            const auto column = pattern.column(x.slots[k]);
            const Slot* const stop = column.data() + column.size();
            const Slot* row = begin == 0 ? column.data() : std::lower_bound(column.data(), stop, begin);
            for (; row < stop && *row < end; ++row, ++read) {
                if (blocked == nullptr || !blocked->test(*row))
                    accumulator.add(*row, S::multiply(values[row - pattern.rows], x.values[k]));
            }
        }
        return accumulator.finish();
    });
}

/// Any semiring on a symmetric matrix, row by row.
template <class S, class A, class X, class Y = Product<S, A, X>>
Entries<Y> pull_sums(const Matrix<A>& matrix, const Entries<X>& x, const Bitmap& blocked) {
    const Pattern& pattern = storage_of(matrix).pattern;
    const A* const values = storage_of(matrix).values;
    Buffer<X> dense(static_cast<std::size_t>(pattern.column_count));
    Bitmap present(dense.size());
    for (std::size_t k = 0; k < x.size(); ++k) {
        dense[x.slots[k]] = x.values[k];
        present.set(x.slots[k]);
    }
    const bool full = x.size() == dense.size();
    const int threads = threads_for(static_cast<std::size_t>(pattern.entries), elementwise_grain);
    return by_row_ranges<Y>(pattern, threads, [&](Slot begin, Slot end, std::int64_t& read) {
        Entries<Y> y;
        y.reserve(static_cast<std::size_t>(end - begin));
        blocked.for_each_clear(begin, end, [&](Slot row) {
            const auto counts = [&](Slot k) { return full || present.test(pattern.rows[k]); };
            const auto product = [&](Slot k) { return S::multiply(values[k], dense[pattern.rows[k]]); };
            const Slot stop = pattern.starts[row + 1];
            Slot k = pattern.starts[row];
            read += stop - k;
            while (k < stop && !counts(k)) ++k;
            if (k == stop) return;
            Y sum = product(k);
            while (++k < stop) {
                if (counts(k)) sum = S::add(sum, product(k));
            }
            y.push_back(row, sum);
        });
        return y;
    });
}

/// The first product wins, for a frontier too short to fill the pipeline of push_claims.
template <class X>
void claim_few(const Pattern& pattern, const Entries<X>& x, Bitmap& taken, Entries<X>& y) {
    std::size_t read = 0;
    for (const Slot column : x.slots) {
        __builtin_prefetch(pattern.rows + pattern.starts[column]);
        read += static_cast<std::size_t>(pattern.length(column));
    }
    y.resize(read);
    Slot* const rows = y.slots.data();
    X* const values = y.values.data();
    std::size_t count = 0;
    for (std::size_t k = 0; k < x.size(); ++k) {
        for (const Slot row : pattern.column(x.slots[k])) {
            __builtin_prefetch(pattern.starts + row);
            rows[count] = row;
            values[count] = x.values[k];
            count += static_cast<std::size_t>(taken.claim(row));
        }
    }
    y.resize(count);
    taken.reset(y.slots);
    current_counter().work += static_cast<std::int64_t>(read);
}

template <class A, class X>
void claim_many(const Matrix<A>& matrix, const Entries<X>& x, Blocked blocked, bool may_pull, Entries<X>& y) {
    const Bitmap& taken = blocked.mask.bits;
    const Pattern& pattern = storage_of(matrix).pattern;
    const bool all_equal = !(x.values[0] < x.values[x.size() - 1]);
    // A row that may stop at any parent reads a small part of its entries.
    Claims claims = may_pull && pull_pays(pattern, x.slots, taken, all_equal ? 8 : 1, workspace_of(matrix))
                        ? pull_claims(pattern, x.slots, taken, all_equal)
                        : push_claims(pattern, x.slots, blocked, workspace_of(matrix));
    y.slots = std::move(claims.rows);
    y.values.resize(y.size());
    X* const values = y.values.data();
    if (all_equal) {
        std::fill_n(values, y.size(), x.values[0]);
    } else {
        parallel_for(y.size(), [&](std::size_t k) { values[k] = x.values[claims.parents[k]]; });
    }
    current_counter().work += claims.entries_read;
}

/// y = block × x, without the rows set in `mask`, which may be null. Slots are positions in the block.
template <class S, class A, class X, class Y>
void local_spmspv(const Matrix<A>& matrix, const Entries<X>& x, KernelMask* mask, std::span<const Slot> log,
                  Entries<Y>& y) {
    const Pattern& pattern = storage_of(matrix).pattern;
    if (pattern.entries == 0 || x.size() == 0) return;
    Workspace& workspace = workspace_of(matrix);
    const Blocked blocked{mask != nullptr ? *mask : workspace.clear_mask(pattern), log};
    Bitmap& taken = blocked.mask.bits;
    const auto may_pull = [&] { return storage_of(matrix).symmetric && matrix.rows().is_undivided(); };
    if constexpr (KeepsLeastOperand<S>) {
        constexpr std::size_t few = 8;
        if (x.size() == 1 || ascends<X>(x.values)) {
            return x.size() <= few ? claim_few(pattern, x, taken, y) : claim_many(matrix, x, blocked, may_pull(), y);
        }
    }
    y = may_pull() && pull_pays(pattern, x.slots, taken, 2, workspace)
            ? pull_sums<S>(matrix, x, taken)
            : push_sums<S>(matrix, x, mask != nullptr ? &taken : nullptr);
}

}  // namespace semigrid::detail
