#include <semigrid/primitives/detail/storage/column_lengths.hpp>

#include <semigrid/primitives/detail/storage/grid_exchange.hpp>

namespace semigrid::detail {
namespace {

struct Summary {
    Index longest = 0;
    Index excess = 0;  // over the usual length
    Index lost = 0;    // the lengths' sum, less the entries

    static Summary add(const Summary& a, const Summary& b) {
        return {std::max(a.longest, b.longest), a.excess + b.excess, a.lost + b.lost};
    }
};

}  // namespace

Parcels<std::uint32_t> starts_from_holders(const Layout& columns, const Pattern& pattern) {
    const BlockSide side = column_side(columns);
    PeerRound round(columns.grid().world());
    for (int piece = 0; piece < side.owners.count; ++piece) {
        std::span<const Slot> starts;
        if (pattern.entries > 0) starts = {pattern.starts + side.bounds()[piece], side.size_of_piece(piece) + 1};
        round.send_to_each({side.owners[piece], 1, 1}, starts);
    }
    round.receive_from(side.holders);
    return round.run<std::uint32_t>();
}

const ColumnLengths& column_lengths(const Layout& columns, const Pattern& pattern, Workspace& workspace) {
    if (workspace.lengths) return *workspace.lengths;
    ColumnLengths lengths;
    const std::size_t count = columns.local_size();
    // Where the grid has one row, the block's own column starts are the totals.
    if (columns.grid().rows() == 1 && pattern.entries > 0) {
        lengths.totals = reinterpret_cast<const std::uint32_t*>(pattern.starts);
    } else {
        lengths.owned = Buffer<std::uint32_t>(count + 1, 0);
        std::uint32_t* const totals = lengths.owned.data();
        lengths.totals = totals;
        const Parcels<std::uint32_t> parts = starts_from_holders(columns, pattern);
        for (std::size_t part = 0; part < parts.count(); ++part) {
            const std::span<const std::uint32_t> starts = parts[part];
            for (std::size_t k = 0; k < starts.size(); ++k) totals[k] += starts[k];
        }
    }
    const Communicator& members = columns.grid().members();
    lengths.entries = members.all_reduce<Plus>(Index{pattern.entries});
    const Index usual = 4 * lengths.entries / std::max<Index>(columns.size(), 1) + 8;
    Summary mine{.lost = -pattern.entries};
    for (std::size_t k = 0; k < count; ++k) {
        const Index length = lengths[static_cast<Slot>(k)];
        mine = Summary::add(mine, {length, std::max<Index>(length - usual, 0), length});
    }
    const Summary all = members.all_reduce<Summary>(mine);
    lengths.longest = all.longest;
    lengths.usual_longest =
        std::min(all.longest, all.excess <= columns.size() / members.size() / 2 ? usual : all.longest);
    lengths.wrapped = all.lost != 0;
    workspace.lengths = std::make_shared<const ColumnLengths>(std::move(lengths));
    return *workspace.lengths;
}

}  // namespace semigrid::detail
