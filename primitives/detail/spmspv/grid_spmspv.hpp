// SPMSPV on a grid, in two rounds: gather the frontier along grid columns, and exchange the products along grid rows
// (Buluç and Madduri, SC 2011).
#pragma once

#include <array>
#include <cstring>

#include <semigrid/primitives/containers/labels.hpp>
#include <semigrid/primitives/detail/grid_exchange.hpp>
#include <semigrid/primitives/detail/spmspv/local_spmspv.hpp>

namespace semigrid::detail {

/// A slot and a value with no padding between them.
template <class T>
class Packed {
public:
    Packed() = default;
    Packed(Slot slot, const T& value) {
        std::memcpy(bytes_.data(), &slot, sizeof(Slot));
        std::memcpy(bytes_.data() + sizeof(Slot), &value, sizeof(T));
    }
    Slot slot() const { return read<Slot>(0); }
    T value() const { return read<T>(sizeof(Slot)); }

private:
    template <class Part>
    Part read(std::size_t offset) const {
        Part part;
        std::memcpy(&part, bytes_.data() + offset, sizeof(Part));
        return part;
    }
    std::array<std::byte, sizeof(Slot) + sizeof(T)> bytes_;
};

/// If every piece ascends by value, merges them so that the whole does.
template <class X>
void merge_ascending_pieces(Packed<X>* entries, std::span<const std::size_t> bounds) {
    const auto by_value = [](const Packed<X>& a, const Packed<X>& b) { return a.value() < b.value(); };
    const std::size_t pieces = bounds.size() - 1;
    for (std::size_t k = 0; k < pieces; ++k) {
        if (!std::is_sorted(entries + bounds[k], entries + bounds[k + 1], by_value)) return;
    }
    if (std::is_sorted(entries, entries + bounds.back(), by_value)) return;
    for (std::size_t span = 1; span < pieces; span *= 2) {
        for (std::size_t k = 0; k + span < pieces; k += 2 * span) {
            std::inplace_merge(entries + bounds[k], entries + bounds[k + span],
                               entries + bounds[std::min(k + 2 * span, pieces)], by_value);
        }
    }
}

/// Gives x's entries at this rank's matrix columns. In the same round the grid row hears of new labels.
template <class S, class X>
Entries<X> expand(const SparseVector<X>& x, const Layout& rows, Marks* marks, std::span<const Slot> labelled) {
    const Grid& grid = x.layout().grid();
    const auto side = static_cast<std::size_t>(grid.side());
    Buffer<Packed<X>> mine(x.slots().size());
    const Slot offset = x.layout().offset_in_block(grid.rank());
    for (std::size_t k = 0; k < mine.size(); ++k) mine[k] = {offset + x.slots()[k], x.values()[k]};
    GridRound round(grid);
    round.to_column_block(std::as_bytes(std::span(mine)));
    if (marks != nullptr)
        round.to_row_block(std::as_bytes(labelled.subspan(std::exchange(marks->shared, labelled.size()))));
    Parcels<std::byte> received = round.run<std::byte>();

    if (marks != nullptr && !marks->block.bits.allocated())
        marks->block = KernelMask(static_cast<std::size_t>(rows.block_size(grid.row())));
    for (int piece = 0; marks != nullptr && piece < grid.side(); ++piece) {
        const std::span<const std::byte> news = received[side + piece];
        const Slot piece_offset = rows.offset_in_block(grid.row() * grid.side() + piece);
        for (std::size_t at = 0; at < news.size(); at += sizeof(Slot)) {
            Slot slot = 0;
            std::memcpy(&slot, &news[at], sizeof(Slot));
            marks->block.bits.set(piece_offset + slot);
            marks->block_log.push_back(piece_offset + slot);
        }
    }

    auto* const packed = reinterpret_cast<Packed<X>*>(received.items.data());
    received.offsets.resize(side + 1);
    for (std::size_t& bound : received.offsets) bound /= sizeof(Packed<X>);
    if constexpr (KeepsLeastOperand<S>) merge_ascending_pieces(packed, received.offsets);
    Entries<X> frontier;
    frontier.resize(received.offsets.back());
    for (std::size_t k = 0; k < frontier.size(); ++k) {
        frontier.slots[k] = packed[k].slot();
        frontier.values[k] = packed[k].value();
    }
    return frontier;
}

/// Takes each partial sum to the rank of this grid row that owns it, and adds them up there.
template <class S, class A, class Y>
Entries<Y> fold_row(const Matrix<A>& matrix, const Entries<Y>& partial, const Marks* marks) {
    const Grid& grid = matrix.grid();
    const Layout& rows = matrix.rows();
    const int first_rank = grid.row() * grid.side();
    const auto parcels = pack(
        partial.size(), grid.side(), [&](std::size_t k) { return rows.piece_in_block(grid.row(), partial.slots[k]); },
        [&](std::size_t k) { return Packed<Y>(partial.slots[k], partial.values[k]); });
    const Pattern& pattern = storage_of(matrix).pattern;
    Accumulator<S, Y> accumulator{workspace_of(matrix).template sums_for<Y>(pattern),
                                  workspace_of(matrix).clear_mask(pattern).bits};
    const Slot offset = rows.offset_in_block(grid.rank());
    for (const Packed<Y>& sum : exchange_among(grid.world(), {first_rank, 1, grid.side()}, parcels).items) {
        const Slot slot = sum.slot() - offset;
        if (marks == nullptr || !marks->piece.bits.test(slot)) accumulator.add(slot, sum.value());
    }
    return accumulator.finish();
}

template <class S, class A, class X, class Y>
[[gnu::noinline]] void grid_spmspv(const Matrix<A>& matrix, const SparseVector<X>& x, Marks* marks,
                                   std::span<const Slot> labelled, Entries<Y>& y) {
    Entries<Y> partial;
    const Entries<X> frontier = expand<S>(x, matrix.rows(), marks, labelled);
    if (marks != nullptr) {
        local_spmspv<S>(matrix, frontier, &marks->block, marks->block_log, partial);
    } else {
        local_spmspv<S>(matrix, frontier, nullptr, {}, partial);
    }
    y = fold_row<S>(matrix, partial, marks);
}

}  // namespace semigrid::detail
