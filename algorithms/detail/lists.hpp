#pragma once

#include <span>
#include <vector>

#include <semigrid/primitives/model/types.hpp>

namespace semigrid::detail {

/// A list for each of some vertices, such as their neighbours or their edges: the graph of the serial searches.
template <class Item>
struct ListsOf {
    std::vector<Slot> starts{0};
    std::vector<Item> items;

    Slot count() const { return static_cast<Slot>(starts.size()) - 1; }
    std::span<const Item> operator[](Slot k) const { return {items.data() + starts[k], items.data() + starts[k + 1]}; }

    /// Ends the list that the latest items belong to.
    void close() { starts.push_back(static_cast<Slot>(items.size())); }
};

}  // namespace semigrid::detail
