#include <semigrid/primitives/indexing.hpp>

#include <semigrid/primitives/reduce.hpp>
#include <semigrid/primitives/select.hpp>
#include <semigrid/primitives/set.hpp>

namespace semigrid {

DenseVector<Index> invert(const DenseVector<Index>& permutation, const Layout& layout) {
    if (permutation.layout().size() != layout.size()) {
        throw Error("the permutation has " + std::to_string(permutation.layout().size()) + " entries, and " +
                    std::to_string(layout.size()) + " are needed");
    }
    DenseVector<Index> inverse(layout, -1);
    const auto fill = [&] {
        const Indices places(permutation.layout());
        detail::require_indices(layout, permutation.local());
        detail::scatter_unchecked<detail::Overwrite>(inverse, permutation.local(),
                                                     [&](std::size_t k) { return places[static_cast<Slot>(k)]; });
        if (const auto [place, index] = reduce<Min>(with_index(inverse)); place < 0) {
            throw Error("the vector is no permutation: it lacks " + std::to_string(index));
        }
    };
    // On another grid, the permutation may lie on ranks that are idle in this one.
    permutation.layout().grid() == layout.grid() ? layout.grid().run(fill) : fill();
    return inverse;
}

/// An index travels as its slot, which its sender makes whole again.
void set_indices_at(DenseVector<Index>& y, const SparseVector<Index>& places, bool reversed) {
    struct Move {
        Slot to;
        Slot from;
    };
    const Layout& target = y.layout();
    const Communicator& team = target.grid().team();
    const detail::CallScope call(Primitive::other, places.slots().size(), team.size() > 1);
    detail::require_indices(target, places.values());
    const auto place_of = [values = places.values().data(), last = target.size() - 1, reversed](std::size_t k) {
        return reversed ? last - values[k] : values[k];
    };
    const Slot* const slots = places.slots().data();
    Index* const indices = y.local().data();
    if (team.size() == 1)
        return parallel_for(places.slots().size(), [&](std::size_t k) { indices[place_of(k)] = slots[k]; });

    // A search's labels ascend on each rank, so most go where the one before went.
    std::vector<Buffer<Move>> moves(static_cast<std::size_t>(team.size()));
    for (std::size_t k = 0; k < places.slots().size();) {
        const auto [rank, slot] = target.locate(place_of(k));
        const Index first = place_of(k) - slot;
        const auto size = static_cast<std::uint64_t>(target.is_contiguous() ? target.size_of_piece(rank) : 0);
        std::size_t end = k + 1;
        while (end < places.slots().size() && static_cast<std::uint64_t>(place_of(end) - first) < size) ++end;
        moves[rank].resize(moves[rank].size() + (end - k));
        for (Move* move = moves[rank].end() - (end - k); k < end; ++k)
            *move++ = {static_cast<Slot>(place_of(k) - first), slots[k]};
    }
    detail::PeerRound round(team);
    for (int rank = 0; rank < team.size(); ++rank) round.send_to_each<Move>({rank, 1, 1}, moves[rank]);
    round.receive_from({0, 1, team.size()});
    const Parcels<Move> arrived = round.run_all_to_all<Move>(nullptr);
    const Layout& source = places.layout();
    for (int sender = 0; sender < source.grid().size(); ++sender) {
        if (source.is_contiguous()) {
            const Index first = source.begin_of_piece(sender);
            for (const auto [to, from] : arrived[sender]) indices[to] = first + from;
        } else {
            for (const auto [to, from] : arrived[sender]) indices[to] = source.index({sender, from});
        }
    }
}

void shortcut(DenseVector<Index>& parent) {
    const Layout& layout = parent.layout();
    const detail::CallScope call(Primitive::other, layout.local_size(), layout.grid().team().size() > 1);
    const auto refuse = [](Index index) {
        throw LocalError("shortcut: the parent of " + std::to_string(index) + " must be from 0 to that");
    };
    // A parent comes first, so within a rank one pass in order finds each parent at its end already.
    agree(layout.grid().team(), [&] {
        const std::span<Index> of = parent.local();
        if (layout.is_undivided()) {
            for (std::size_t k = 0; k < of.size(); ++k) {
                if (static_cast<std::size_t>(of[k]) > k) refuse(static_cast<Index>(k));
                of[k] = of[of[k]];
            }
            return;
        }
        for (Slot slot = 0; slot < std::ssize(of); ++slot) {
            if (of[slot] < 0 || of[slot] > layout.index(slot)) refuse(layout.index(slot));
            if (const Location at = layout.locate(of[slot]); at.rank == layout.grid().rank()) of[slot] = of[at.slot];
        }
    });
    if (layout.is_undivided()) return;
    for (auto moving = select_if(parent, std::not_equal_to{}, Indices(layout)); !moving.empty(); set(parent, moving))
        moving = select_if(gather(parent, moving), std::not_equal_to{}, parent);
}

}  // namespace semigrid
