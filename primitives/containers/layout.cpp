#include <semigrid/primitives/containers/layout.hpp>

#include <fmt/format.h>

#include <limits>

#include <semigrid/primitives/parallel/random.hpp>

namespace semigrid {
namespace {

std::vector<Index> combblas_begins(const Grid& grid, Index size) {
    if (size < 0) throw Error(fmt::format("a vector cannot have {} entries", size));
    std::vector<Index> begins;
    const Index block = size / grid.rows();
    for (int row = 0; row < grid.rows(); ++row) {
        const Index piece = (row == grid.rows() - 1 ? size - row * block : block) / grid.columns();
        for (int column = 0; column < grid.columns(); ++column) begins.push_back(row * block + column * piece);
    }
    begins.push_back(size);
    return begins;
}

bool blocks_fit(std::span<const Index> begins, int pieces) {
    for (int first = 0; first + 1 < std::ssize(begins); first += pieces) {
        if (begins[first + pieces] - begins[first] >= std::numeric_limits<Slot>::max()) return false;
    }
    return true;
}

}  // namespace

Blocks::Blocks(std::span<const Index> begins, int pieces) : pieces_(pieces) {
    Index largest = 1;
    for (int first = 0; first + 1 < std::ssize(begins); first += pieces) {
        largest = std::max(largest, begins[first + pieces] - begins[first]);
        for (int piece = 0; piece <= pieces; ++piece) {
            bounds_.push_back(static_cast<Slot>(begins[first + piece] - begins[first]));
            if (piece < pieces) places_.push_back({first / pieces, bounds_.back()});
        }
    }
    pieces_per_position_ = (static_cast<std::uint64_t>(pieces) << fraction_bits) / static_cast<std::uint64_t>(largest);
}

Layout::Layout(const Grid& grid, Index size, Distribution distribution)
    : state_(make_state(grid, combblas_begins(grid, size), distribution)) {
    if (state_->row_blocks.pieces() == 0) refuse_size(grid, size);
}

/// Only a matrix needs its rows to fit one block.
Layout Layout::in_runs(const Communicator& comm, Index local_size) {
    std::vector<Index> begins{0};
    for (const Index length : comm.all_gather(local_size)) {
        if (length < 0 || length >= std::numeric_limits<Slot>::max())
            throw Error(fmt::format("a rank's run cannot have {} indices: the limit is 2^31", length));
        begins.push_back(begins.back() + length);
    }
    return Layout(make_state(Grid(comm, {1, comm.size()}), std::move(begins), Distribution::runs));
}

void Layout::refuse_size(const Grid& grid, Index size) {
    throw Error(fmt::format("{} rows are too many for a {} x {} process grid, whose blocks hold fewer than 2^31 each",
                            size, grid.rows(), grid.columns()));
}

Layout::State Layout::make_state(const Grid& grid, std::vector<Index> begins, Distribution distribution) {
    const Index size = begins.back();
    State state{grid, size, distribution, grid.size(), grid.size() == 1};
    state.begins = std::move(begins);
    if (blocks_fit(state.begins, grid.rows())) {
        state.column_blocks = Blocks(state.begins, grid.rows());
        if (blocks_fit(state.begins, grid.columns())) state.row_blocks = Blocks(state.begins, grid.columns());
    }
    if (grid.is_member()) {
        state.local_begin = state.begins[grid.rank()];
        state.local_size = static_cast<std::size_t>(state.begins[grid.rank() + 1] - state.local_begin);
    }

    state.group_size = group_share * state.ranks;
    const bool is_dealt =
        distribution == Distribution::dealt || (distribution == Distribution::by_grid && grid.rows() > 1);
    if (is_dealt && !state.undivided) state.groups = state.begins[1] / group_share;
    if (state.groups > 0) deal(state);
    for (int rank = 0; rank <= state.ranks; ++rank)
        state.undealt_begins.push_back(state.begins[rank] + (state.ranks - rank) * state.groups * group_share);
    const Index undealt = std::max<Index>(size - state.undealt_begins.front(), 1);
    state.pieces_per_undealt_index = state.ranks / static_cast<double>(undealt);
    return state;
}

void Layout::deal(State& state) {
    const auto count = static_cast<std::size_t>(state.group_size);
    state.deal.resize(count);
    state.inverse_deal.resize(count);
    for (std::size_t member = 0; member < count; ++member) {
        state.deal[member].rank = static_cast<int>(member / group_share);
        std::swap(state.deal[member], state.deal[mix(member) % (member + 1)]);
    }
    std::vector<Slot> dealt(static_cast<std::size_t>(state.ranks));
    for (std::size_t member = 0; member < count; ++member) {
        auto& [rank, slot] = state.deal[member];
        slot = dealt[rank]++;
        state.inverse_deal[rank * group_share + slot] = static_cast<Slot>(member);
    }
}

bool Layout::is_equivalent(const Layout& other) const {
    return state_->begins == other.state_->begins && distribution() == other.distribution() && grid() == other.grid();
}

void detail::require_movable(const Layout& from, const Layout& to) {
    if (from.size() != to.size()) throw_layout_mismatch(from, to, "redistribute");
    if (!(from.grid().team() == to.grid().team())) throw Error("redistribute: the two grids are on different ranks");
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
