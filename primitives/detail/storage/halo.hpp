// On a grid of one row, a rank's block is whole columns. If few of their entries lie in other ranks' rows, as in a
// simulation's subdomains, a rank exchanges only with those ranks, and only what those entries touch.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include <semigrid/primitives/containers/matrix.hpp>
#include <semigrid/primitives/parallel/exchange.hpp>
#include <semigrid/primitives/parallel/random.hpp>

namespace semigrid::detail {

/// Whether few enough of all ranks' `indices` lie outside their own rank's [begin, end). It goes by a sample.
/// Collective.
template <class I>
bool few_leave(const Communicator& comm, std::span<const I> indices, Index begin, Index end) {
    constexpr std::size_t samples = 512;
    double leaving = 0;
    for (std::size_t k = 0; k < samples && !indices.empty(); ++k) {
        const Index index = indices[indices.size() <= samples ? k * indices.size() / samples : mix(k) % indices.size()];
        leaving += index < begin || index >= end ? 1 : 0;
    }
    const auto entries = static_cast<double>(indices.size());
    const auto all = comm.all_reduce<Elementwise<Plus>>(std::array{leaving / samples * entries, entries});
    return all[0] <= tuning().most_leaving_share * all[1];
}

/// The other ranks whose rows some columns touch.
class TouchedRanks {
public:
    /// It refers to the layout.
    explicit TouchedRanks(const Layout& rows)
        : rows_(&rows), is_touched_(static_cast<std::size_t>(rows.grid().size())) {}

    /// The columns' rows must ascend, and be in range.
    void add(const Pattern& pattern, Slot first_column, Slot end_column);
    void add(const TouchedRanks& more);

    std::vector<int> list() const;

private:
    const Layout* rows_;
    std::vector<char> is_touched_;
};

class Halo {
public:
    /// Collective over the members.
    Halo(const Layout& rows, const Pattern& pattern, std::vector<int> targets);

    /// This rank's own rows.
    Slot first() const { return first_; }
    Slot count() const { return count_; }
    bool owns(Slot row) const { return static_cast<std::uint32_t>(row - first_) < static_cast<std::uint32_t>(count_); }

    /// Takes each item to the rank that owns row_of(item), another's. Gives a parcel from each rank that touches this
    /// one's rows, in the order in which they were given. Collective over the members.
    template <class T, class RowOf>
    Parcels<T> fold(std::span<const T> items, RowOf row_of) const {
        return to_owners(pack(
            items.size(), static_cast<int>(targets_.size()), [&](std::size_t k) { return target_of(row_of(items[k])); },
            [&](std::size_t k) { return items[k]; }));
    }

    /// The other ranks' rows that this rank touches, by owner, and its own slots that others touch, by those.
    struct Ghosts {
        Parcels<Slot> rows;
        Parcels<Slot> own_slots;
    };

    /// The first call works them out, and is collective over the members.
    const Ghosts& ghosts() const;

    /// Parcel k goes with parcel k of Ghosts::rows, and what arrives with Ghosts::own_slots.
    template <class T>
    Parcels<T> to_owners(const Parcels<T>& parcels) const {
        return send(parcels, targets_, sources_);
    }

    /// The other way round.
    template <class T>
    Parcels<T> from_owners(const Parcels<T>& parcels) const {
        return send(parcels, sources_, targets_);
    }

    /// Writes a vector's values at the own rows and the ghosts of `by_row`. Collective over the members.
    template <class T, class ValueAt>
    void lay_out(ValueAt value_at, T* by_row) const {
        T* const own = by_row + first_;
        parallel_for(static_cast<std::size_t>(count_), [&](std::size_t k) { own[k] = value_at(static_cast<Slot>(k)); });
        const auto& [rows, own_slots] = ghosts();
        Parcels<T> values{Buffer<T>(own_slots.items.size()), own_slots.offsets};
        for (std::size_t k = 0; k < values.items.size(); ++k) values.items[k] = own[own_slots.items[k]];
        values = from_owners(values);
        for (std::size_t k = 0; k < rows.items.size(); ++k) by_row[rows.items[k]] = values.items[k];
    }

private:
    /// A bisection with no branch on the data.
    int target_of(Slot row) const {
        std::size_t found = 0;
        for (std::size_t left = target_firsts_.size(); left > 1; left -= left / 2)
            found += target_firsts_[found + left / 2] <= row ? left / 2 : 0;
        return static_cast<int>(found);
    }

    template <class T>
    Parcels<T> send(const Parcels<T>& parcels, std::span<const int> to, std::span<const int> from) const {
        Buffer<Outgoing> outgoing(to.size());
        for (std::size_t k = 0; k < to.size(); ++k) outgoing[k] = {to[k], std::as_bytes(parcels[k])};
        return exchange_arrays<T>(comm_, outgoing, from, headers_);
    }

    Communicator comm_;
    Pattern pattern_;
    Slot first_;
    Slot count_;
    std::vector<int> targets_;  // whose rows this rank touches
    std::vector<Slot> target_firsts_;
    std::vector<int> sources_;  // who touches this rank's
    Headers headers_;
    mutable std::optional<Ghosts> ghosts_;
};

/// Works out whether a block has a halo, and keeps the answer in its workspace. Collective over the members.
void look_for_halo(const Layout& rows, const Pattern& pattern, Workspace& workspace);

/// Null unless the matrix exchanges by halo, and on a rank that is no member. Collective over the members.
template <class T>
const Halo* halo_of(const Matrix<T>& matrix) {
    const Grid& grid = matrix.grid();
    if (grid.columns() == 1 || grid.rows() > 1 || !matrix.rows().is_contiguous() || !grid.is_member()) return nullptr;
    Workspace& workspace = workspace_of(matrix);
    if (!workspace.halo) look_for_halo(matrix.rows(), storage_with_loops(matrix).pattern, workspace);
    return workspace.halo->get();
}

}  // namespace semigrid::detail
