// Which rank holds which index of a vector, and so which rows and columns of a matrix.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include <semigrid/primitives/detail/shared.hpp>
#include <semigrid/primitives/parallel/grid.hpp>

namespace semigrid {

enum class Distribution : std::uint8_t {
    /// CombBLAS's own: each rank holds one run of consecutive indices.
    blocks,
    /// The same piece sizes, but each group of 64·p consecutive indices is dealt out at random, 64 to a rank.
    /// A banded matrix then fills all the 2D blocks evenly, and neighbours still lie close together in memory.
    dealt,
};

struct Location {
    int rank;
    Slot slot;
};

/// Grid row i holds block i of the indices, and its rank j holds piece j of that block. Slots within a piece
/// ascend with their indices. Copies are cheap; make them on one thread at a time.
class Layout {
public:
    /// Throws if a block would have 2^31 indices or more.
    Layout(const Grid& grid, Index size, Distribution distribution = Distribution::blocks);

    const Grid& grid() const { return state_->grid; }
    Index size() const { return state_->size; }
    Distribution distribution() const { return state_->groups > 0 ? Distribution::dealt : Distribution::blocks; }

    /// Whether one rank holds everything, so that slots are indices.
    bool is_undivided() const { return state_->undivided; }

    std::size_t local_size() const { return state_->local_size; }

    /// The index in this rank's `slot`.
    Index index(Slot slot) const {
        return state_->groups == 0 ? state_->local_begin + slot : index({grid().rank(), slot});
    }

    Index index(Location location) const;

    Location locate(Index index) const {
        const State& state = *state_.get();
        if (state.undivided) return {0, static_cast<Slot>(index)};
        if (index >= state.groups * state.group_size) return locate_undealt(index);
        const Index group = index / state.group_size;
        const Location card = state.cards[static_cast<std::size_t>(index - group * state.group_size)];
        const int rank = card.rank + rotation(group);
        return {rank < state.ranks ? rank : rank - state.ranks, static_cast<Slot>(group * hand + card.slot)};
    }

    /// Where a member's piece begins within its block.
    Slot offset_in_block(int rank) const { return state_->offsets_in_block[static_cast<std::size_t>(rank)]; }

    Slot block_size(int block) const;

    /// Which piece of `block` holds its `position`, as a grid column.
    int piece_in_block(int block, Slot position) const {
        const int side = grid().side();
        const Slot piece_size = offset_in_block(block * side + (side > 1 ? 1 : 0));
        return piece_size == 0 ? side - 1 : std::min(position / piece_size, side - 1);
    }

    Index index_in_block(int block, Slot position) const {
        if (is_undivided()) return position;
        const int rank = block * grid().side() + piece_in_block(block, position);
        return index({rank, position - offset_in_block(rank)});
    }

    /// The block of an index and its position there.
    std::pair<int, Slot> locate_in_block(Index index) const {
        const auto [rank, slot] = locate(index);
        return {state_->blocks[static_cast<std::size_t>(rank)], offset_in_block(rank) + slot};
    }

    bool operator==(const Layout& other) const { return state_.get() == other.state_.get() || is_equivalent(other); }

private:
    static constexpr Index hand = 64;

    struct State {
        Grid grid;
        Index size;
        int ranks;
        bool undivided;
        Index local_begin = 0;
        std::size_t local_size = 0;
        Index groups = 0;  // dealt groups; the indices after them fill what room is left, in order
        Index group_size = 0;
        std::vector<Index> begins{};          // of each piece, and the end, as stored by CombBLAS
        std::vector<Index> undealt_begins{};  // the first index after the groups that each piece holds
        std::vector<int> blocks{};
        std::vector<Slot> offsets_in_block{};
        std::vector<Location> cards{};  // where each member of a group goes, before the rotation
        std::vector<Slot> card_in_hand{};
    };

    static State make_state(const Grid& grid, Index size, Distribution distribution);
    static void deal(State& state);

    /// Each group turns the deal by a different number of ranks, so a regular stride cannot fall in step with it.
    int rotation(Index group) const {
        const std::uint64_t hash = (static_cast<std::uint64_t>(group) * 0x9e3779b97f4a7c15) >> 32;
        return static_cast<int>((hash * static_cast<std::uint64_t>(state_->ranks)) >> 32);
    }
    Location locate_undealt(Index index) const;
    bool is_equivalent(const Layout& other) const;

    detail::Shared<State> state_;
};

namespace detail {

[[noreturn]] void throw_layout_mismatch(const Layout& a, const Layout& b, const char* operation);

inline void require_same_layout(const Layout& a, const Layout& b, const char* operation) {
    if (!(a == b)) throw_layout_mismatch(a, b, operation);
}

}  // namespace detail
}  // namespace semigrid
