// A dense vector as a block's kernel reads it: by position along the block's rows or columns.
#pragma once

#include <semigrid/primitives/containers/operands.hpp>
#include <semigrid/primitives/detail/storage/grid_exchange.hpp>
#include <semigrid/primitives/detail/storage/halo.hpp>

namespace semigrid::detail {

inline BlockSide side_of(const Layout& layout, Side side) {
    return side == Side::rows ? row_side(layout) : column_side(layout);
}

/// It may refer to the vector.
template <class T>
class SideValues {
public:
    /// Collective over the members.
    template <Dense Y>
    SideValues(const Y& y, Side side) {
        const Layout& layout = y.layout();
        const Grid& grid = layout.grid();
        if (!grid.is_member()) return;
        std::span<const T> piece;
        if constexpr (std::same_as<Y, DenseVector<T>>) {
            piece = y.local();
        } else {
            owned_.resize(layout.local_size());
            parallel_for(owned_.size(), [&, to = owned_.data()](std::size_t k) { to[k] = y[static_cast<Slot>(k)]; });
            piece = owned_;
        }
        if (const BlockSide block = side_of(layout, side); block.owners.count > 1) {
            owned_ = to_holders(grid, block, piece).items;
            piece = owned_;
        }
        values_ = piece.data();
    }

    /// Along a matrix's rows. With a halo it has only the rows that the block touches, in `room` if that is given.
    template <Dense Y, class A>
    static SideValues at_rows(const Matrix<A>& matrix, const Y& y, T* room = nullptr) {
        const Halo* const halo = halo_of(matrix);
        return halo != nullptr ? SideValues(y, *halo, room) : SideValues(y, Side::rows);
    }

    auto reader() const {
        return [values = values_](Slot position) -> const T& { return values[position]; };
    }

private:
    template <Dense Y>
    SideValues(const Y& y, const Halo& halo, T* room) : owned_(room != nullptr ? 0 : y.layout().size()) {
        if (room == nullptr) room = owned_.data();
        halo.lay_out([&](Slot slot) -> T { return y[slot]; }, room);
        values_ = room;
    }

    Buffer<T> owned_;
    const T* values_ = nullptr;
};

/// The global indices along a side. No communication.
class SideIndices {
public:
    SideIndices(const Layout& layout, Side side) {
        if (layout.is_undivided() || !layout.grid().is_member()) return;
        const BlockSide block = side_of(layout, side);
        if (layout.is_contiguous() && block.owners.count == layout.grid().size()) return;
        table_.resize(block.size());
        for (int piece = 0; piece < block.owners.count; ++piece) {
            parallel_for(block.size_of_piece(piece), [&, to = table_.data() + block.bounds()[piece]](std::size_t slot) {
                to[slot] = layout.index({block.owners[piece], static_cast<Slot>(slot)});
            });
        }
    }

    auto reader() const {
        return [table = table_.data()](Slot position) { return table != nullptr ? table[position] : Index{position}; };
    }

private:
    Buffer<Index> table_;  // empty where positions are indices
};

}  // namespace semigrid::detail
