// Which rank holds which index of a vector, and so which rows and columns of a matrix.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <semigrid/primitives/detail/memory/shared.hpp>
#include <semigrid/primitives/parallel/grid.hpp>

namespace semigrid {

enum class Distribution : std::uint8_t {
    /// CombBLAS's own: each rank holds one run of consecutive indices.
    blocks,
    /// The same piece sizes, but each group of 64·p consecutive indices is dealt out at random, 64 to a rank.
    /// A banded matrix then fills all the 2D blocks evenly, and neighbours still lie close together in memory.
    dealt,
    /// Blocks on a grid of one row, where they keep a matrix's own locality, and dealt on any other.
    by_grid,
    /// Each rank holds one run of a length of its own, on a grid of one row. See Layout::in_runs.
    runs,
};

struct Location {
    int rank;
    Slot slot;
};

/// How the ranks' pieces of a vector, laid end to end, make up the row blocks or the column blocks of a matrix.
/// A block is the pieces of consecutive ranks.
class Blocks {
public:
    Blocks() = default;

    /// `begins` has where each rank's piece begins, and the end.
    Blocks(std::span<const Index> begins, int pieces);

    /// How many pieces a block has.
    int pieces() const { return pieces_; }

    int block_of(int rank) const { return places_[static_cast<std::size_t>(rank)].block; }

    /// Where a member's piece begins within its block.
    Slot offset_of(int rank) const { return places_[static_cast<std::size_t>(rank)].offset; }

    /// Where each piece of a block begins, and the block's size.
    std::span<const Slot> bounds(int block) const {
        const auto count = static_cast<std::size_t>(pieces_) + 1;
        return {bounds_.data() + static_cast<std::size_t>(block) * count, count};
    }

    Slot size(int block) const { return bounds(block).back(); }

    /// A function that tells which piece of `block` holds a position. The pieces are nearly equal, so its first guess
    /// is rarely off.
    auto piece_finder(int block) const {
        return [bound = bounds(block).data(), scale = pieces_per_position_](Slot position) {
            auto piece = static_cast<int>(static_cast<std::uint64_t>(position) * scale >> fraction_bits);
            while (position < bound[piece]) --piece;
            while (position >= bound[piece + 1]) ++piece;
            return piece;
        };
    }

private:
    static constexpr int fraction_bits = 40;

    struct Place {
        int block;
        Slot offset;
    };

    int pieces_ = 0;
    std::uint64_t pieces_per_position_ = 0;
    std::vector<Place> places_;
    std::vector<Slot> bounds_;
};

/// Each member of the grid holds one piece of the indices. Slots within a piece ascend with their indices.
/// Nothing here communicates. Copies are cheap; make them on one thread at a time.
class Layout {
public:
    /// Throws if a block would have 2^31 indices or more.
    Layout(const Grid& grid, Index size, Distribution distribution = Distribution::blocks);

    /// Each rank holds `local_size` consecutive indices, which follow those of the rank before. Collective.
    static Layout in_runs(const Communicator& comm, Index local_size);

    const Grid& grid() const { return state_->grid; }
    Index size() const { return state_->size; }
    Distribution distribution() const { return state_->distribution; }

    /// Whether each rank holds one run of indices, as it does of a short vector under any distribution.
    bool is_contiguous() const { return state_->groups == 0; }

    /// Whether one rank holds everything, so that slots are indices.
    bool is_undivided() const { return state_->undivided; }

    std::size_t local_size() const { return state_->local_size; }

    /// How many indices a member holds.
    Slot size_of_piece(int rank) const { return static_cast<Slot>(state_->begins[rank + 1] - state_->begins[rank]); }

    /// Where a member's piece begins, with all the pieces end to end. For grid().size(), it is their end.
    Index begin_of_piece(int rank) const { return state_->begins[rank]; }

    /// The index in this rank's `slot`.
    Index index(Slot slot) const {
        return state_->groups == 0 ? state_->local_begin + slot : index({grid().rank(), slot});
    }

    Index index(Location location) const {
        const State& state = *state_.get();
        const auto slot = static_cast<std::size_t>(location.slot);
        const auto group = static_cast<Index>(slot / group_share);
        if (group >= state.groups)
            return state.undealt_begins[location.rank] + location.slot - state.groups * group_share;
        const int turned = location.rank - rotation(group);
        const int holder = turned < 0 ? turned + state.ranks : turned;
        return group * state.group_size + state.inverse_deal[holder * group_share + slot % group_share];
    }

    /// `index` must be in range.
    Location locate(Index index) const {
        const State& state = *state_.get();
        if (state.undivided) return {0, static_cast<Slot>(index)};
        if (index >= state.groups * state.group_size) return locate_undealt(index);
        const Index group = index / state.group_size;
        const Location dealt = state.deal[static_cast<std::size_t>(index - group * state.group_size)];
        const int rank = dealt.rank + rotation(group);
        return {rank < state.ranks ? rank : rank - state.ranks, static_cast<Slot>(group * group_share + dealt.slot)};
    }

    /// A matrix's rows: block i is the pieces of grid row i.
    const Blocks& row_blocks() const {
        if (state_->row_blocks.pieces() == 0) refuse_size(grid(), size());
        return state_->row_blocks;
    }

    /// A matrix's columns: block j multiplies grid column j. On a square grid they are the row blocks.
    const Blocks& column_blocks() const { return state_->column_blocks; }

    Index index_in_block(const Blocks& blocks, int block, Slot position) const {
        if (is_undivided()) return position;
        const int rank = block * blocks.pieces() + blocks.piece_finder(block)(position);
        return index({rank, position - blocks.offset_of(rank)});
    }

    /// Whether every rank holds the same run of indices under both.
    bool has_pieces_of(const Layout& other) const {
        return is_contiguous() && other.is_contiguous() && state_->begins == other.state_->begins;
    }

    /// Two distributions differ even where they happen to agree, so that a mistake shows on one rank as on many.
    bool operator==(const Layout& other) const { return state_.get() == other.state_.get() || is_equivalent(other); }

private:
    static constexpr Index group_share = 64;  // how many of a group's indices each rank gets

    struct State {
        Grid grid;
        Index size;
        Distribution distribution;
        int ranks;
        bool undivided;
        Index local_begin = 0;
        std::size_t local_size = 0;
        Index groups = 0;  // dealt groups; the indices after them fill what room is left, in order
        Index group_size = 0;
        std::vector<Index> begins{};          // of each piece, and the end, as stored by CombBLAS
        std::vector<Index> undealt_begins{};  // the first index after the groups that each piece holds
        double pieces_per_undealt_index = 0;
        Blocks row_blocks{};
        Blocks column_blocks{};
        std::vector<Location> deal{};      // where each member of a group goes, before the rotation
        std::vector<Slot> inverse_deal{};  // by rank and then slot
    };

    explicit Layout(State state) : state_(std::move(state)) {}

    static State make_state(const Grid& grid, std::vector<Index> begins, Distribution distribution);
    [[noreturn]] static void refuse_size(const Grid& grid, Index size);
    static void deal(State& state);

    /// Each group turns the deal by a different number of ranks, so a regular stride cannot fall in step with it.
    int rotation(Index group) const {
        const std::uint64_t hash = (static_cast<std::uint64_t>(group) * 0x9e3779b97f4a7c15) >> 32;
        return static_cast<int>((hash * static_cast<std::uint64_t>(state_->ranks)) >> 32);
    }

    Location locate_undealt(Index index) const {
        const State& state = *state_.get();
        const Index* const begins = state.undealt_begins.data();
        const double guess = static_cast<double>(index - begins[0]) * state.pieces_per_undealt_index;
        int rank = std::min(static_cast<int>(guess), state.ranks - 1);
        while (index < begins[rank]) --rank;
        while (index >= begins[rank + 1]) ++rank;
        return {rank, static_cast<Slot>(index - begins[rank] + state.groups * group_share)};
    }

    bool is_equivalent(const Layout& other) const;

    detail::Shared<State> state_;
};

namespace detail {

[[noreturn]] void throw_layout_mismatch(const Layout& a, const Layout& b, const char* operation);

/// Throws unless both have the same size and their teams are the same ranks.
void require_movable(const Layout& from, const Layout& to);

inline void require_same_layout(const Layout& a, const Layout& b, const char* operation) {
    if (!(a == b)) throw_layout_mismatch(a, b, operation);
}

}  // namespace detail
}  // namespace semigrid
