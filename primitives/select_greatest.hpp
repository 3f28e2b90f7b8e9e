// SELECT of the k greatest. Among equal values the lower index wins, and a NaN is less than any number. Collective.
#pragma once

#include <optional>

#include <semigrid/primitives/select.hpp>

namespace semigrid {
namespace detail {

inline std::size_t checked_count(Index k) {
    if (k < 0) throw Error("cannot keep the " + std::to_string(k) + " greatest entries");
    return static_cast<std::size_t>(k);
}

/// The `most` first of standing_of(0), ..., standing_of(count - 1), in order. It holds no more than twice as many.
template <class T, class StandingOf>
Buffer<Standing<T>> first_standings(std::size_t count, std::size_t most, StandingOf standing_of) {
    Buffer<Standing<T>> kept;
    std::optional<Standing<T>> last;
    for (std::size_t k = 0; k < count; ++k) {
        if (const Standing<T> standing = standing_of(k); !last || standing < *last) kept.push_back(standing);
        if (kept.size() <= most || (kept.size() <= 2 * most && k + 1 < count)) continue;
        last = last_of_greatest(kept, most);
        kept.resize(most);
    }
    std::sort(kept.begin(), kept.end());
    return kept;
}

/// How many of this rank's ordered `candidates` are among the `most` first of all ranks'. Each round splits those in
/// doubt at the middle one of the rank that has most of them. Collective.
template <class T>
std::size_t share_of_first(const Communicator& team, std::span<const Standing<T>> candidates, std::size_t most) {
    struct Proposal {
        std::pair<std::size_t, std::uint64_t> weight() const { return {in_doubt, mix(pivot.index)}; }
        static Proposal add(const Proposal& a, const Proposal& b) { return a.weight() < b.weight() ? b : a; }
        std::size_t in_doubt;
        Standing<T> pivot;
    };
    if (team.size() == 1) return candidates.size();
    auto in = candidates.begin();
    for (auto out = candidates.end();;) {
        const auto in_doubt = static_cast<std::size_t>(out - in);
        const auto chosen = team.all_reduce<Proposal>(Proposal{in_doubt, in < out ? in[in_doubt / 2] : Standing<T>{}});
        if (chosen.in_doubt == 0) return static_cast<std::size_t>(in - candidates.begin());
        const auto after = std::upper_bound(in, out, chosen.pivot);
        if (team.all_reduce<Plus>(static_cast<std::size_t>(after - candidates.begin())) <= most) {
            in = after;
        } else {
            out = std::lower_bound(in, out, chosen.pivot);
        }
    }
}

/// Of the entries (slot_of(k), value_of(k)), for the k below `count`. Collective.
template <class T, class SlotOf, class ValueOf>
SparseVector<T> greatest_entries(const Layout& layout, std::size_t count, Index k, SlotOf slot_of, ValueOf value_of) {
    const std::size_t most = checked_count(k);
    const CallScope call(Primitive::select, count, layout.grid().team().size() > 1);
    if (most == 0) return SparseVector<T>(layout);
    const auto standing_of = [&](std::size_t at) { return Standing<T>{{value_of(at)}, layout.index(slot_of(at))}; };
    const Buffer<Standing<T>> first = first_standings<T>(count, most, standing_of);
    const std::size_t mine = share_of_first<T>(layout.grid().team(), first, most);
    const auto is_in = [&](std::size_t at) { return !(first[mine - 1] < standing_of(at)); };
    return filter<T>(layout, mine > 0 ? count : 0, is_in, slot_of, value_of);
}

/// The `most` greatest of each column, where no block has more of it.
template <class T>
Matrix<T> greatest_of_all_blocks(const Matrix<T>& matrix, std::size_t most) {
    if (matrix.grid().rows() == 1 || most >= static_cast<std::size_t>(matrix.rows().size())) return matrix;
    const auto makes_the_cut = [](const T& value, Index row, Index, const Cutoff<T>& cutoff) {
        return !cutoff.is_set || !(cutoff.last < Standing<T>{{value}, row});
    };
    return select_if(matrix, makes_the_cut, by_column(column_cutoffs(matrix, most)));
}

}  // namespace detail

/// The k greatest entries of x, or all if there are no more.
template <Value T>
SparseVector<T> select_greatest(const SparseVector<T>& x, Index k) {
    return detail::greatest_entries<T>(
        x.layout(), x.slots().size(), k, [&](std::size_t at) { return x.slots()[at]; },
        [&](std::size_t at) { return x.values()[at]; });
}

/// The same of a dense vector, in memory that follows k.
template <Dense Y>
SparseVector<ValueOf<Y>> select_greatest(const Y& y, Index k) {
    const auto slot = [](std::size_t at) { return static_cast<Slot>(at); };
    return detail::greatest_entries<ValueOf<Y>>(y.layout(), y.layout().local_size(), k, slot,
                                                [&](std::size_t at) { return y[slot(at)]; });
}

/// The k greatest entries of each column.
template <Value T>
Matrix<T> select_greatest(const Matrix<T>& matrix, Index k) {
    const std::size_t most = detail::checked_count(k);
    const detail::CallScope call(Primitive::select, static_cast<std::size_t>(matrix.local_entries()), true);
    const detail::SideIndices rows(matrix.rows(), Side::rows);
    auto block = detail::with_columns_edited(storage_of(matrix), [&](detail::Entries<T>& column, std::size_t first) {
        detail::keep_greatest(column, first, most, rows.reader());
    });
    return detail::greatest_of_all_blocks(Matrix<T>(matrix.rows(), matrix.columns(), std::move(block)), most);
}

}  // namespace semigrid
