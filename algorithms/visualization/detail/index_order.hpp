// Sorting by global index, and searching what is so sorted.
#pragma once

#include <semigrid/algorithms/visualization/entry_index.hpp>

namespace semigrid::detail {

/// How many of `ascending` are below `index`.
inline EntryIndex::Local position_in(const Buffer<Index>& ascending, Index index) {
    return static_cast<EntryIndex::Local>(std::lower_bound(ascending.begin(), ascending.end(), index) -
                                          ascending.begin());
}

template <class T>
void sort_by_index(Buffer<Indexed<T>>& items) {
    sort_by_lead(
        items, [](const Indexed<T>& item) { return static_cast<std::uint64_t>(item.index); },
        [](const Indexed<T>& a, const Indexed<T>& b) { return a.index < b.index; });
}

}  // namespace semigrid::detail
