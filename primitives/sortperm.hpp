// SORTPERM: each entry's place in sorted order.
#pragma once

#include <numeric>

#include <semigrid/primitives/detail/sort/grid_sortperm.hpp>
#include <semigrid/primitives/detail/sort/sibling_sort.hpp>
#include <semigrid/primitives/set.hpp>

namespace semigrid {
namespace detail {

/// For a vector on one rank, which has an entry.
template <class T, class Y>
Buffer<Index> indices_by_value_and_key(const SparseVector<T>& x, const Y& y) {
    if constexpr (FitsIndex<T> && FitsCompactRecord<ValueOf<Y>>) {
        T lowest = x.values()[0];
        T highest = lowest;
        for (const T value : x.values()) {
            lowest = std::min(lowest, value);
            highest = std::max(highest, value);
        }
        const auto offset = [from = static_cast<std::uint64_t>(lowest)](T value) {
            return static_cast<std::uint64_t>(value) - from;
        };
        if (offset(highest) <= std::numeric_limits<std::uint32_t>::max())
            return indices_in_order(records_of<CompactRecord>(x, offset, y));
    }
    return indices_in_order(records_of<SortRecord<T, ValueOf<Y>>>(x, std::identity{}, y));
}

template <class T, class Y>
void sortperm_on_one_rank(const SparseVector<T>& x, const Y& y, Index first, Entries<Index>& places) {
    const std::size_t count = x.slots().size();
    places.resize(count);
    if (count == 1) {
        places.slots[0] = x.slots()[0];
    } else if (ascends(x.values())) {
        SiblingSort(x.slots(), x.values(), y, places.slots.data()).run();
    } else {
        const Buffer<Index> indices = indices_by_value_and_key(x, y);
        for (std::size_t k = 0; k < count; ++k) places.slots[k] = static_cast<Slot>(indices[k]);
    }
    std::iota(places.values.begin(), places.values.end(), first);
}

}  // namespace detail

/// Sorts the entries of x by (x[i], y[i], i), and gives z[i] = first + the number of entries before i.
/// Values and keys need a strict weak order `<`; a NaN comes after every number. z's values ascend on each rank.
/// Several threads may read y at once. Collective.
template <Value T, Dense Y>
SparseVector<Index> sortperm(const SparseVector<T>& x, const Y& y, Index first = 0) {
    detail::require_same_layout(x.layout(), y.layout(), "sortperm");
    const Grid& grid = x.layout().grid();
    const bool alone = grid.team().size() == 1;
    const detail::CallScope call(Primitive::sortperm, x.slots().size(), !alone);
    SparseVector<Index> z(x.layout());
    auto size = static_cast<Index>(x.slots().size());
    if (x.layout().is_undivided()) {
        detail::sortperm_on_one_rank(x, y, first, detail::Access::entries(z));
    } else if (grid.is_member()) {
        size = detail::grid_sortperm(x, y, first, detail::Access::entries(z));
    }
    if (!alone && grid.has_idle_ranks()) size = grid.team().broadcast(size);
    detail::Access::facts(z) = {.size = size,
                                .lowest = first,
                                .width = size,
                                .most_repeats = 1,
                                .earlier_sizes = detail::Access::facts(x).earlier_sizes};
    return z;
}

/// The same by (x[i], i).
template <Value T>
SparseVector<Index> sortperm(const SparseVector<T>& x, Index first = 0) {
    return sortperm(x, View(x.layout(), [](Slot) { return std::uint8_t{0}; }), first);
}

/// Each index's place when all are sorted by (y[i], i).
template <Dense Y>
DenseVector<Index> sortperm(const Y& y) {
    DenseVector<Index> place(y.layout());
    set(place, sortperm(SparseVector<ValueOf<Y>>(y)));
    return place;
}

}  // namespace semigrid
