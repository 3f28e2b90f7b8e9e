// The patterns of communication on a grid, in each of which a rank talks to O(√p) others. Members of the grid only.
#pragma once

#include <span>

#include <semigrid/primitives/containers/layout.hpp>
#include <semigrid/primitives/model/tuning.hpp>
#include <semigrid/primitives/parallel/exchange.hpp>

namespace semigrid::detail {

inline Peers all_members(const Grid& grid) { return {0, 1, grid.size()}; }
inline Peers grid_row(const Grid& grid) { return {grid.row() * grid.columns(), 1, grid.columns()}; }
inline Peers grid_column(const Grid& grid) { return {grid.column(), grid.columns(), grid.rows()}; }

/// The rows or the columns of this rank's matrix block, and how a vector's pieces reach them and come back.
struct BlockSide {
    const Blocks& blocks;
    int block;
    Peers owners;     // whose pieces make up this rank's block, in order
    Peers holders;    // whose blocks have this rank's piece
    Slot own_offset;  // where it begins there

    std::span<const Slot> bounds() const { return blocks.bounds(block); }
    std::size_t size() const { return static_cast<std::size_t>(blocks.size(block)); }
    std::size_t size_of_piece(int piece) const {
        return static_cast<std::size_t>(bounds()[piece + 1] - bounds()[piece]);
    }
};

inline BlockSide row_side(const Layout& layout) {
    const Grid& grid = layout.grid();
    const Blocks& blocks = layout.row_blocks();
    return {blocks, grid.row(), grid_row(grid), grid_row(grid), blocks.offset_of(grid.rank())};
}

inline BlockSide column_side(const Layout& layout) {
    const Grid& grid = layout.grid();
    const Blocks& blocks = layout.column_blocks();
    const Peers owners{grid.column() * grid.rows(), 1, grid.rows()};
    const Peers holders{blocks.block_of(grid.rank()), grid.columns(), grid.rows()};
    return {blocks, grid.column(), owners, holders, blocks.offset_of(grid.rank())};
}

/// Each rank's `items` go to the holders of its piece. Gives a parcel for each piece of this rank's block.
template <class T>
Parcels<T> to_holders(const Grid& grid, const BlockSide& side, std::span<const T> items) {
    PeerRound round(grid.world());
    round.send_to_each(side.holders, items);
    round.receive_from(side.owners);
    return round.run<T>();
}

/// Parcel k goes to the owner of piece k of this rank's block. Gives a parcel from each holder of this rank's piece.
/// `sums` go with each parcel, and are replaced by the holders' totals.
template <class T>
Parcels<T> to_owners(const Grid& grid, const BlockSide& side, const Parcels<T>& parcels, HeaderSums* sums = nullptr) {
    PeerRound round(grid.world());
    round.send_parcels(side.owners, parcels,
                       Buffer<HeaderSums>(parcels.count(), sums != nullptr ? *sums : HeaderSums{}));
    round.receive_from(side.holders);
    return round.run<T>(sums);
}

/// Whether items that may go to any rank travel along a grid row and a grid column.
inline bool routes_in_two_steps(const Grid& grid) {
    return grid.rows() > 1 && grid.size() > tuning().direct_routing_limit;
}

/// Takes each item to the member rank_of(item). They arrive by sender, and from each sender in order.
template <class T, class RankOf>
Buffer<T> route(const Layout& layout, Buffer<T> items, RankOf rank_of) {
    const Grid& grid = layout.grid();
    const auto step = [&](Peers peers, auto peer_of) {
        const Parcels<T> parcels = pack(
            items.size(), peers.count, [&](std::size_t k) { return peer_of(rank_of(items[k])); },
            [&](std::size_t k) { return items[k]; });
        items = {};
        items = exchange_among(grid.members(), peers, parcels).items;
    };
    if (routes_in_two_steps(grid)) {
        const Blocks& rows = layout.row_blocks();
        step(grid_row(grid), [&, columns = grid.columns()](int rank) { return rank - rows.block_of(rank) * columns; });
        step(grid_column(grid), [&](int rank) { return rows.block_of(rank); });
    } else {
        step(all_members(grid), [](int rank) { return rank; });
    }
    return items;
}

/// The items of all the peers, end to end, on each of them.
template <class T>
Buffer<T> share_among(const Communicator& comm, Peers peers, std::span<const T> items) {
    PeerRound round(comm);
    round.send_to_each(peers, items);
    round.receive_from(peers);
    return round.run<T>().items;
}

/// The same for all the members.
template <class T>
Buffer<T> share_among_members(const Grid& grid, std::span<const T> items) {
    if (!routes_in_two_steps(grid)) return share_among(grid.members(), all_members(grid), items);
    return share_among<T>(grid.members(), grid_column(grid), share_among(grid.members(), grid_row(grid), items));
}

/// Gives each idle rank the `items` that all the members have, each from another member. All ranks call it.
template <class T>
void pass_to_idle_ranks(const Grid& grid, Buffer<T>& items) {
    if (!grid.is_member()) {
        items = exchange_with<T>(grid.world(), {}, std::array{grid.rank() % grid.size()}).items;
        return;
    }
    std::vector<Outgoing> outgoing;
    for (int idle = grid.rank() + grid.size(); idle < grid.world().size(); idle += grid.size())
        outgoing.push_back({idle, std::as_bytes(std::span(items))});
    exchange_with<T>(grid.world(), outgoing, {});
}

}  // namespace semigrid::detail
