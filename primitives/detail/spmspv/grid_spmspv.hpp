// SPMSPV on a grid. It picks a path from the semiring and from what all ranks know of the vector.
#pragma once

#include <semigrid/primitives/detail/spmspv/grid_claims.hpp>
#include <semigrid/primitives/detail/spmspv/local_spmspv.hpp>
#include <semigrid/primitives/detail/storage/column_lengths.hpp>
#include <semigrid/primitives/detail/storage/halo.hpp>

namespace semigrid::detail {

/// Adds up the sums for this rank's rows, which are given by their positions in the block, where there is no label.
template <class S, class A, class Y>
Entries<Y> sums_at_owner(const Matrix<A>& matrix, const Entries<Y>& own, const Buffer<Packed<Y>>& arrived,
                         LabelMask mask) {
    const auto add_all = [&, offset = row_side(matrix.rows()).own_offset](auto& accumulator) {
        const auto add = [&](Slot slot, const Y& sum) {
            if (mask.marks == nullptr || !mask.marks->piece.bits.test(slot)) accumulator.add(slot, sum);
        };
        for (std::size_t k = 0; k < own.size(); ++k) add(own.slots[k] - offset, own.values[k]);
        for (const Packed<Y>& sum : arrived) add(sum.slot() - offset, sum.value());
    };
    const Pattern& pattern = storage_with_loops(matrix).pattern;
    Y* const sums = workspace_of(matrix).template sums_for<Y>(pattern);
    Bitmap& claimed = workspace_of(matrix).clear_mask(pattern).bits;
    if (2 * (own.size() + arrived.size()) <= matrix.rows().local_size()) {
        Accumulator<S, Y> accumulator{sums, claimed};
        add_all(accumulator);
        return accumulator.finish();
    }
    const DenseAccumulator<S, Y> accumulator(sums, claimed, 0, static_cast<Slot>(matrix.rows().local_size()));
    add_all(accumulator);
    Entries<Y> y;
    y.resize(matrix.rows().local_size());
    y.resize(accumulator.finish(y.slots.data(), y.values.data()));
    return y;
}

/// Any semiring: expand, multiply, and fold. `mask` is a LabelMask or NoMask.
template <class S, class A, class X, class Mask, class Y = Product<S, A, X>>
Entries<Y> grid_sums(const Matrix<A>& matrix, const SparseVector<X>& x, Mask mask) {
    if (mask.marks != nullptr) mask.marks->stop_assuming();  // only the claim kernel leaves its rows marked
    Entries<X> frontier;
    {
        const auto expanded = expand_to_columns<X>(
            matrix.rows(), matrix.columns(), x.slots(), [&](std::size_t k) { return x.values()[k]; }, mask);
        const std::span<const Packed<X>> entries = expanded.frontier();
        frontier.resize(entries.size());
        parallel_for(entries.size(),
                     [entries, slots = frontier.slots.data(), values = frontier.values.data()](std::size_t k) {
                         slots[k] = entries[k].slot();
                         values[k] = entries[k].value();
                     });
    }
    Entries<Y> partial;
    if constexpr (std::same_as<Mask, NoMask>) {
        local_spmspv<S>(matrix, frontier, partial);
    } else {
        local_spmspv<S>(matrix, frontier, mask.marks->block.blocked(row_side(matrix.rows()).size()), partial);
    }

    const Folded<Y> folded = fold_rows<Y>(
        matrix.rows(), partial.slots, [values = partial.values.data()](std::size_t k) { return values[k]; },
        frontier.size());
    Access::facts(x).size = folded.frontier_size;
    return sums_at_owner<S>(matrix, Entries<Y>{}, folded.entries, mask);
}

/// The same where a block has the frontier's columns already, and only the ranks of a halo get sums.
template <class S, class A, class X, class Mask, class Y = Product<S, A, X>>
Entries<Y> halo_sums(const Matrix<A>& matrix, const Halo& halo, const SparseVector<X>& x, Mask mask) {
    Entries<Y> partial;
    if constexpr (std::same_as<Mask, NoMask>) {
        local_spmspv<S>(matrix, Access::entries(x), partial);
    } else {
        Marks& marks = *mask.marks;
        const auto rows = static_cast<std::size_t>(matrix.rows().size());
        marks.stop_assuming();
        const auto unmarked = mask.labelled.subspan(std::exchange(marks.shared, mask.labelled.size()));
        marks.block.add(rows, halo.first(), std::as_bytes(unmarked));
        local_spmspv<S>(matrix, Access::entries(x), marks.block.blocked(rows), partial);
    }
    Buffer<Packed<Y>> leaving;
    partial.keep_from(0, [&](std::size_t k) {
        if (!halo.owns(partial.slots[k])) leaving.push_back({partial.slots[k], partial.values[k]});
        return halo.owns(partial.slots[k]);
    });
    const auto arrived = halo.fold<Packed<Y>>(leaving, [](const Packed<Y>& sum) { return sum.slot(); });
    return sums_at_owner<S>(matrix, partial, arrived.items, mask);
}

/// The least-operand product of whole numbers whose range is in `facts`.
template <class A, class X>
void grid_least(const Matrix<A>& matrix, const SparseVector<X>& x, const GlobalFacts& facts, LabelMask mask,
                SparseVector<X>& y) {
    const Index lowest = facts.lowest;
    const bool all_equal = facts.width == 1;
    Buffer<Slot> offsets(all_equal ? 0 : x.values().size());
    for (std::size_t k = 0; k < offsets.size(); ++k) offsets[k] = static_cast<Slot>(x.values()[k] - lowest);
    const GridBlock block{matrix.rows(), matrix.columns(), storage_of(matrix).pattern,
                          storage_of(matrix).symmetric_pattern, workspace_of(matrix)};
    auto [claimed, size] = grid_claims(block, x.slots(), offsets, facts, mask);
    Access::facts(x).size = size;

    Entries<X>& entries = Access::entries(y);
    entries.slots = std::move(claimed.slots);
    entries.values.resize(entries.size());
    for (std::size_t k = 0; k < entries.size(); ++k)
        entries.values[k] = static_cast<X>(all_equal ? lowest : lowest + claimed.values[k]);
    Access::facts(y) = {.lowest = lowest, .width = facts.width, .earlier_sizes = {size, facts.earlier_sizes[0]}};
    if (facts.most_repeats == 1)
        Access::facts(y).most_repeats = column_lengths(block.columns, block.pattern, block.workspace).usual_longest;
}

template <class S, class A, class X, class Mask, class Y>
[[gnu::noinline]] void grid_spmspv(const Matrix<A>& matrix, const SparseVector<X>& x, Mask mask, SparseVector<Y>& y) {
    if (const Halo* const halo = halo_of(matrix)) {
        Access::entries(y) = halo_sums<S>(matrix, *halo, x, mask);
        return;
    }
    if constexpr (KeepsLeastOperand<S> && FitsIndex<X> && std::same_as<X, Y>) {
        if (const GlobalFacts facts = facts_with_range(x); facts.has_short_range())
            return grid_least(matrix, x, facts, mask, y);
    }
    Access::entries(y) = grid_sums<S>(matrix, x, mask);
}

}  // namespace semigrid::detail
