// Products with a dense result: sums along a matrix's rows or columns, over a monoid M. A term is made from an entry's
// value and from its position along the other side, at which the caller has laid its operand.
#pragma once

#include <semigrid/primitives/detail/exact_zero.hpp>
#include <semigrid/primitives/detail/spmspv/by_rows.hpp>
#include <semigrid/primitives/detail/spmspv/sum_kernels.hpp>
#include <semigrid/primitives/detail/storage/side_values.hpp>
#include <semigrid/semirings/semirings.hpp>

namespace semigrid::detail {

/// The sum of one column's terms. With MayRegroup it adds four at a time, so that an addition need not wait for the
/// one before.
template <class M, class Y, bool MayRegroup, class A, class Term>
[[gnu::always_inline]] inline Y column_sum(const Pattern& pattern, const A* values, Slot column, const Term& term) {
    const auto at = [&](Slot k) -> Y { return term(values[k], pattern.rows[k]); };
    const auto add = [](const Y& a, const Y& b) -> Y { return M::add(a, b); };
    const Slot stop = pattern.starts[column + 1];
    Slot k = pattern.starts[column];
    Y sum = identity_of<M, Y>();
    for (; MayRegroup && k + 3 < stop; k += 4) sum = add(sum, add(add(at(k), at(k + 1)), add(at(k + 2), at(k + 3))));
    for (; k < stop; ++k) sum = add(sum, at(k));
    return sum;
}

template <class M, bool MayRegroup, class A, class Term, class Y>
void pull_all(const Pattern& whole, const A* values, const Term& shared_term, Y* sums) {
    whole.for_each_run_of_columns([&](Slot begin, Slot end) {
        const Pattern pattern = whole;
        const Term term = shared_term;
        for (Slot column = begin; column < end; ++column)
            sums[column] = column_sum<M, Y, MayRegroup>(pattern, values, column, term);
    });
}

/// Adds to `sums`. A thread takes a range of rows, whose terms meet in column order.
template <class M, class A, class Term, class Y>
void push_all(const Storage<A>& block, const Term& shared_term, Y* sums) {
    const int threads = threads_to_push(block.pattern.column_count, block.pattern.entries);
    for_each_row_range(equal_row_ranges(block.pattern.row_count, threads), [&](int, Slot begin, Slot end) {
        const Pattern pattern = block.pattern;
        const A* const values = block.values;
        const Term term = shared_term;
        for (Slot column = 0; column < pattern.column_count; ++column) {
            Slot k = pattern.starts[column];
            Slot stop = pattern.starts[column + 1];
            if (begin > 0) k = position_of_row(pattern.rows, k, stop, begin);
            if (end < pattern.row_count) stop = position_of_row(pattern.rows, k, stop, end);
            for (; k < stop; ++k) sums[pattern.rows[k]] = M::add(sums[pattern.rows[k]], term(values[k], column));
        }
        return 0;
    });
}

/// fill(sums) writes this rank's sums along one side of its block. They are then added up at their owners.
template <class M, class Y, class Fill>
DenseVector<Y> folded_along(const Layout& layout, Side along, Fill fill) {
    DenseVector<Y> y(layout);
    if (!layout.grid().is_member()) return y;
    Y* const total = y.local().data();
    const BlockSide side = side_of(layout, along);
    if (side.owners.count == 1) {
        fill(total);
        return y;
    }
    Parcels<Y> sums{Buffer<Y>(side.size()), {side.bounds().begin(), side.bounds().end()}};
    fill(sums.items.data());
    sums = to_owners(layout.grid(), side, sums);
    for (std::size_t holder = 0; holder < sums.count(); ++holder) {
        parallel_for(layout.local_size(), [total, part = sums[holder].data(), is_first = holder == 0](std::size_t k) {
            total[k] = is_first ? part[k] : static_cast<Y>(M::add(total[k], part[k]));
        });
    }
    return y;
}

/// y[j] = the sum over column j of term(value, row).
template <class M, class Y, class A, class Term>
DenseVector<Y> sums_by_column(const Matrix<A>& matrix, const Term& term) {
    const Storage<A>& block = storage_of(matrix);
    current_counter().work += block.pattern.entries;
    return folded_along<M, Y>(matrix.columns(), Side::columns,
                              [&](Y* sums) { pull_all<M, true>(block.pattern, block.values, term, sums); });
}

/// Only the own rows and the ghosts have terms.
template <class M, class Y, class A, class Term>
DenseVector<Y> sums_by_row(const Matrix<A>& matrix, const Halo& halo, const Term& term) {
    const auto& [ghosts, own_slots] = halo.ghosts();
    Y* const sums = workspace_of(matrix).template sums_for<Y>(storage_of(matrix).pattern);
    std::fill_n(sums + halo.first(), halo.count(), identity_of<M, Y>());
    for (const Slot row : ghosts.items) sums[row] = identity_of<M, Y>();
    push_all<M>(storage_of(matrix), term, sums);

    Parcels<Y> parts{Buffer<Y>(ghosts.items.size()), ghosts.offsets};
    std::ranges::transform(ghosts.items, parts.items.begin(), [&](Slot row) { return sums[row]; });
    parts = halo.to_owners(parts);
    DenseVector<Y> y(View(matrix.rows(), [own = sums + halo.first()](Slot slot) { return own[slot]; }));
    for (std::size_t k = 0; k < parts.items.size(); ++k)
        y[own_slots.items[k]] = M::add(y[own_slots.items[k]], parts.items[k]);
    return y;
}

/// y[i] = the sum over row i of term(value, column).
template <class M, class Y, class A, class Term>
DenseVector<Y> sums_by_row(const Matrix<A>& matrix, const Term& term) {
    const Storage<A>& block = storage_of(matrix);
    current_counter().work += block.pattern.entries;
    if (const Halo* const halo = halo_of(matrix)) return sums_by_row<M, Y>(matrix, *halo, term);
    return folded_along<M, Y>(matrix.rows(), Side::rows, [&](Y* sums) {
        const ByRows* const rows = block.pattern.entries > 0
                                       ? by_rows(block.pattern, block.values, sizeof(A), false, workspace_of(matrix))
                                       : nullptr;
        if (rows == nullptr) {
            parallel_for(block.pattern.row_count, [&](std::size_t row) { sums[row] = identity_of<M, Y>(); });
            return push_all<M>(block, term, sums);
        }
        // Whether there is a copy depends on the threads. The result must not, so a copy adds as a push does.
        const auto* const values = static_cast<const A*>(rows->values);
        if (rows->copy != nullptr) return pull_all<M, false>(rows->pattern, values, term, sums);
        pull_all<M, true>(rows->pattern, values, term, sums);
    });
}

/// y[k] = the sum over columns[k], on one rank.
template <class M, class Y, class A, class Term>
Buffer<Y> sums_of_columns(const Storage<A>& block, std::span<const Slot> columns, const Term& term) {
    constexpr std::size_t ahead = 8;
    Buffer<Y> sums(columns.size());
    if (columns.empty()) return sums;
    const std::size_t entries = columns.size() * block.pattern.mean_length();
    current_counter().work += static_cast<Index>(entries);
    parallel_parts(columns.size(), threads_for(entries, elementwise_grain),
                   [&](int, std::size_t begin, std::size_t end) {
                       const Pattern pattern = block.pattern;
                       for (std::size_t k = begin; k < end; ++k) {
                           if (k + 2 * ahead < end) {
                               __builtin_prefetch(pattern.starts + columns[k + 2 * ahead]);
                               __builtin_prefetch(pattern.rows + pattern.starts[columns[k + ahead]]);
                           }
                           sums[k] = column_sum<M, Y, true>(pattern, block.values, columns[k], term);
                       }
                   });
    return sums;
}

/// Whether S picks the least or the greatest of the indices, which on one rank is a column's first or last entry.
template <class S, class X>
concept PicksAnEnd = std::same_as<X, Indices> &&(KeepsLeastOperand<S> || std::same_as<S, Select2ndMax>);

template <class S>
Index end_of_column(const Pattern& pattern, Slot column) {
    if (pattern.length(column) == 0) return identity_of<S, Index>();
    return KeepsLeastOperand<S> ? pattern.column(column).front() : pattern.column(column).back();
}

template <class S, class Operand>
auto products_with(const Operand& operand) {
    return [x = operand.reader()](const auto& value, Slot position) { return S::multiply(value, x(position)); };
}

/// Aᵀ x.
template <class S, class A, Dense X, class Y = Product<S, A, ValueOf<X>>>
DenseVector<Y> dense_product_by_columns(const Matrix<A>& matrix, const X& x) {
    if constexpr (PicksAnEnd<S, X>) {
        if (x.layout().is_undivided()) {
            const auto end_of = [pattern = storage_of(matrix).pattern](Slot column) {
                return end_of_column<S>(pattern, column);
            };
            return DenseVector<Y>(View(matrix.columns(), end_of));
        }
    }
    // New room for each product would fault again at every page that it touches.
    auto* const room = halo_of(matrix) != nullptr
                           ? workspace_of(matrix).template sums_for<ValueOf<X>>(storage_of(matrix).pattern)
                           : nullptr;
    const auto operand = SideValues<ValueOf<X>>::at_rows(matrix, x, room);
    return sums_by_column<S, Y>(matrix, products_with<S>(operand));
}

/// A x.
template <class S, class A, Dense X, class Y = Product<S, A, ValueOf<X>>>
DenseVector<Y> dense_product(const Matrix<A>& matrix, const X& x) {
    if (storage_of(matrix).symmetric) return dense_product_by_columns<S>(matrix, x);
    const SideValues<ValueOf<X>> operand(x, Side::columns);
    return sums_by_row<S, Y>(matrix, products_with<S>(operand));
}

/// A x at these slots. Only a symmetric matrix on one rank has its rows at hand, and so does less than the whole.
template <class S, class A, Dense X, class Y = Product<S, A, ValueOf<X>>>
Buffer<Y> dense_product_at(const Matrix<A>& matrix, const X& x, std::span<const Slot> slots) {
    const Storage<A>& block = storage_of(matrix);
    const auto values_of = [&](auto value_at) {
        Buffer<Y> values(slots.size());
        parallel_for(slots.size(), [&](std::size_t k) { values[k] = value_at(slots[k]); });
        return values;
    };
    if (!block.symmetric || !x.layout().is_undivided())
        return values_of([whole = dense_product<S>(matrix, x)](Slot slot) { return whole[slot]; });
    if constexpr (PicksAnEnd<S, X>) {
        return values_of([&](Slot column) { return end_of_column<S>(block.pattern, column); });
    } else {
        const SideValues<ValueOf<X>> operand(x, Side::rows);
        return sums_of_columns<S, Y>(block, slots, products_with<S>(operand));
    }
}

}  // namespace semigrid::detail
