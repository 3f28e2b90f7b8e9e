// SPMSPV on one rank's block. It picks a kernel from the semiring and the operands.
#pragma once

#include <semigrid/primitives/detail/spmspv/by_rows.hpp>
#include <semigrid/primitives/detail/spmspv/claim_kernel.hpp>
#include <semigrid/primitives/detail/spmspv/kernel_choice.hpp>
#include <semigrid/primitives/detail/spmspv/sum_kernels.hpp>

namespace semigrid::detail {

inline constexpr std::size_t few_columns = 8;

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

template <class X>
void claim_many(const Pattern& pattern, const Entries<X>& x, Blocked blocked, bool may_pull, Workspace& workspace,
                Entries<X>& y) {
    Bitmap& taken = blocked.mask.bits;
    const bool all_equal = !ascends_to(x.values[0], x.values[x.size() - 1]);
    // A row that may stop at any parent reads a small part of its entries.
    const bool pulls = may_pull && pull_pays(pattern, x.slots, taken, all_equal ? 8 : 1, workspace);
    Claims claims =
        pulls ? pull_claims(pattern, x.slots, taken, all_equal) : push_claims(pattern, x.slots, blocked, workspace);
    if (!pulls) taken.reset(claims.rows);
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

template <class A>
bool is_whole_and_symmetric(const Matrix<A>& matrix) {
    return storage_with_loops(matrix).symmetric && matrix.rows().is_undivided();
}

/// The product where a row's first is its result: if S keeps the least operand, and x's values ascend.
template <class S, class A, class X, class Y>
bool try_claims(const Matrix<A>& matrix, const Entries<X>& x, const Blocked& blocked, Entries<Y>& y) {
    if constexpr (KeepsLeastOperand<S>) {
        if (x.size() > 1 && !ascends<X>(x.values)) return false;
        // A loop leads from the frontier back to it, so it does no harm where the frontier is masked.
        const Storage<A>& as_given = storage_with_loops(matrix);
        const auto first_row = static_cast<Slot>(as_given.loops == 0 ? 0 : matrix.columns().index(0));
        const Pattern& pattern = as_given.loops == 0 || is_masked(x.slots, first_row, blocked)
                                     ? as_given.pattern
                                     : storage_of(matrix).pattern;
        if (x.size() <= few_columns) {
            claim_few(pattern, x, blocked.mask.bits, y);
        } else {
            claim_many(pattern, x, blocked, as_given.symmetric_pattern && matrix.rows().is_undivided(),
                       workspace_of(matrix), y);
        }
    }
    return KeepsLeastOperand<S>;
}

/// A frontier whose columns have this many entries repays a few passes over all the rows and columns.
inline Index wide_frontier_entries(const Pattern& pattern) {
    return std::max(pattern.row_count, pattern.column_count) / 2 + 1;
}

/// The product for any semiring. `blocked` may be null; if not, it is what `admits` tests.
template <class S, class A, class X, class Admits, class Y = Product<S, A, X>>
Entries<Y> local_sums(const Matrix<A>& matrix, const Entries<X>& x, Admits admits, const Bitmap* blocked) {
    const Storage<A>& block = storage_of(matrix);
    const Pattern& pattern = block.pattern;
    Workspace& workspace = workspace_of(matrix);
    const Index pushed = entries_if_at_least(wide_frontier_entries(pattern), pattern, x.slots, workspace);
    if (pushed == 0) return push_sparse<S>(matrix, x, admits);

    // A pull writes each sum once and suits threads. But it tests each entry's column, which is slow unless it can
    // foresee the answer, or the mask spares it most rows.
    const bool mask_spares_most = blocked != nullptr && is_whole_and_symmetric(matrix) &&
                                  2 * entries_of_clear_columns(pattern, *blocked) < pushed;
    const ByRows* const rows =
        pushed >= pattern.entries - pattern.entries / 8 || mask_spares_most
            ? by_rows(pattern, block.values, sizeof(A), is_whole_and_symmetric(matrix), workspace)
            : nullptr;
    if (rows == nullptr) return push_dense<S>(matrix, x, static_cast<std::size_t>(pushed), admits);
    if (pushed == pattern.entries) return pull_dense<S, A>(*rows, x, admits, AdmitsAll{});
    const Bitmap absent = absent_columns(x, pattern.column_count);
    return pull_dense<S, A>(*rows, x, admits, AdmitsClear{absent.words()});
}

/// y = block × x. Slots are positions in the block.
template <class S, class A, class X, class Y>
void local_spmspv(const Matrix<A>& matrix, const Entries<X>& x, Entries<Y>& y) {
    if (matrix.local_entries() == 0 || x.size() == 0) return;
    const Blocked none{workspace_of(matrix).clear_mask(storage_with_loops(matrix).pattern), {}};
    if (!try_claims<S>(matrix, x, none, y)) y = local_sums<S>(matrix, x, AdmitsAll{}, nullptr);
}

/// The same without the blocked rows.
template <class S, class A, class X, class Y>
void local_spmspv(const Matrix<A>& matrix, const Entries<X>& x, const Blocked& blocked, Entries<Y>& y) {
    if (matrix.local_entries() == 0 || x.size() == 0) return;
    const Bitmap& bits = blocked.mask.bits;
    if (!try_claims<S>(matrix, x, blocked, y)) y = local_sums<S>(matrix, x, AdmitsClear{bits.words()}, &bits);
}

}  // namespace semigrid::detail
