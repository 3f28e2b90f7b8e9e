#include <semigrid/primitives/containers/layout.hpp>

#include <fmt/core.h>

#include <limits>

#include <semigrid/primitives/parallel/random.hpp>

namespace semigrid {

Layout::Layout(const Grid& grid, Index size, Distribution distribution)
    : state_(make_state(grid, size, distribution)) {}

Layout::State Layout::make_state(const Grid& grid, Index size, Distribution distribution) {
    const int side = grid.side();
    const Index block = size / side;
    const Index last_block = size - block * (side - 1);
    if (size < 0) throw Error(fmt::format("a vector cannot have {} entries", size));
    if (last_block >= std::numeric_limits<Slot>::max()) {
        throw Error(
            fmt::format("{} rows are too many for a {} x {} process grid, whose blocks hold fewer than 2^31 each", size,
                        side, side));
    }
    State state{grid, size, grid.size(), side == 1};
    for (int row = 0; row < side; ++row) {
        const Index piece = (row == side - 1 ? last_block : block) / side;
        for (int column = 0; column < side; ++column) {
            state.begins.push_back(row * block + column * piece);
            state.blocks.push_back(row);
            state.offsets_in_block.push_back(static_cast<Slot>(column * piece));
        }
    }
    state.begins.push_back(size);
    if (grid.is_member()) {
        state.local_begin = state.begins[grid.rank()];
        state.local_size = static_cast<std::size_t>(state.begins[grid.rank() + 1] - state.local_begin);
    }
    state.group_size = hand * state.ranks;
    if (distribution == Distribution::dealt && side > 1) state.groups = block / side / hand;
    if (state.groups > 0) deal(state);
    for (int rank = 0; rank <= state.ranks; ++rank) {
        state.undealt_begins.push_back(state.begins[rank] + (state.ranks - rank) * state.groups * hand);
    }
    return state;
}

void Layout::deal(State& state) {
    const auto count = static_cast<std::size_t>(state.group_size);
    state.cards.resize(count);
    state.card_in_hand.resize(count);
    for (std::size_t card = 0; card < count; ++card) {
        state.cards[card].rank = static_cast<int>(card / hand);
        std::swap(state.cards[card], state.cards[mix(card) % (card + 1)]);
    }
    std::vector<Slot> dealt(static_cast<std::size_t>(state.ranks));
    for (std::size_t card = 0; card < count; ++card) {
        auto& [rank, slot] = state.cards[card];
        slot = dealt[rank]++;
        state.card_in_hand[rank * hand + slot] = static_cast<Slot>(card);
    }
}

Index Layout::index(Location location) const {
    const Index group = location.slot / hand;
    if (group >= state_->groups) return state_->undealt_begins[location.rank] + location.slot - state_->groups * hand;
    const int turned = location.rank - rotation(group);
    const int holder = turned < 0 ? turned + state_->ranks : turned;
    return group * state_->group_size + state_->card_in_hand[holder * hand + location.slot % hand];
}

Location Layout::locate_undealt(Index index) const {
    const std::vector<Index>& begins = state_->undealt_begins;
    const auto piece = std::upper_bound(begins.begin(), begins.end(), index) - 1;
    return {static_cast<int>(piece - begins.begin()), static_cast<Slot>(index - *piece + state_->groups * hand)};
}

Slot Layout::block_size(int block) const {
    const auto side = static_cast<std::size_t>(grid().side());
    return static_cast<Slot>(state_->begins[(block + 1) * side] - state_->begins[block * side]);
}

bool Layout::is_equivalent(const Layout& other) const {
    return size() == other.size() && distribution() == other.distribution() && grid() == other.grid();
}

void detail::throw_layout_mismatch(const Layout& a, const Layout& b, const char* operation) {
    if (a.size() != b.size()) {
        throw Error(fmt::format("{}: the operands have {} and {} entries", operation, a.size(), b.size()));
    }
    throw Error(
        fmt::format("{}: the operands lie on different grids or distributions; make each vector from the "
                    "layout of the matrix it is used with, or call redistribute",
                    operation));
}

}  // namespace semigrid
