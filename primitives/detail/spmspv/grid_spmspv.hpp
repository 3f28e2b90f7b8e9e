// SPMSPV on a grid. It picks a path from the semiring and from what all ranks know of the vector.
#pragma once

#include <semigrid/primitives/detail/spmspv/column_lengths.hpp>
#include <semigrid/primitives/detail/spmspv/grid_claims.hpp>
#include <semigrid/primitives/detail/spmspv/local_spmspv.hpp>

namespace semigrid::detail {

/// Any semiring: expand, multiply, and fold.
template <class S, class A, class X, class Y = Product<S, A, X>>
Entries<Y> grid_sums(const Matrix<A>& matrix, const SparseVector<X>& x, LabelMask mask) {
    Entries<X> frontier;
    {
        const auto expanded = expand_to_columns<X>(
            matrix.rows(), matrix.columns(), x.slots(), [&](std::size_t k) { return x.values()[k]; }, mask);
        frontier.reserve(expanded.frontier().size());
        for (const Packed<X>& entry : expanded.frontier()) frontier.push_back(entry.slot(), entry.value());
    }
    Entries<Y> partial;
    if (mask.marks != nullptr) {
        local_spmspv<S>(matrix, frontier, &mask.marks->block, mask.marks->block_log, partial);
    } else {
        local_spmspv<S>(matrix, frontier, nullptr, {}, partial);
    }

    const Pattern& pattern = storage_of(matrix).pattern;
    Accumulator<S, Y> accumulator{workspace_of(matrix).template sums_for<Y>(pattern),
                                  workspace_of(matrix).clear_mask(pattern).bits};
    const Slot offset = row_side(matrix.rows()).own_offset;
    for (const Packed<Y>& sum :
         fold_rows<Y>(matrix.rows(), partial.slots, [&](std::size_t k) { return partial.values[k]; })) {
        const Slot slot = sum.slot() - offset;
        if (mask.marks == nullptr || !mask.marks->piece.bits.test(slot)) accumulator.add(slot, sum.value());
    }
    return accumulator.finish();
}

/// The least-operand product of whole numbers whose range is in `facts`.
template <class A, class X>
void grid_least(const Matrix<A>& matrix, const SparseVector<X>& x, const GlobalFacts& facts, LabelMask mask,
                SparseVector<X>& y) {
    const Index lowest = facts.lowest;
    const bool all_equal = facts.width == 1;
    Buffer<Slot> offsets(all_equal ? 0 : x.values().size());
    for (std::size_t k = 0; k < offsets.size(); ++k) offsets[k] = static_cast<Slot>(x.values()[k] - lowest);
    const GridBlock block{matrix.rows(), matrix.columns(), storage_of(matrix).pattern, storage_of(matrix).symmetric,
                          workspace_of(matrix)};
    Entries<Slot> claimed = grid_claims(block, x.slots(), offsets, facts, mask);

    Entries<X>& entries = Access::entries(y);
    entries.slots = std::move(claimed.slots);
    entries.values.resize(entries.size());
    for (std::size_t k = 0; k < entries.size(); ++k)
        entries.values[k] = static_cast<X>(all_equal ? lowest : lowest + claimed.values[k]);
    Access::facts(y) = {GlobalFacts::unknown, lowest, facts.width};
    if (facts.most_repeats == 1)
        Access::facts(y).most_repeats = column_lengths(block.columns, block.pattern, block.workspace).longest;
}

template <class S, class A, class X, class Y>
[[gnu::noinline]] void grid_spmspv(const Matrix<A>& matrix, const SparseVector<X>& x, LabelMask mask,
                                   SparseVector<Y>& y) {
    if constexpr (KeepsLeastOperand<S> && FitsIndex<X> && std::same_as<X, Y>) {
        if (const GlobalFacts facts = facts_with_range(x); facts.has_short_range())
            return grid_least(matrix, x, facts, mask, y);
    }
    Access::entries(y) = grid_sums<S>(matrix, x, mask);
}

}  // namespace semigrid::detail
