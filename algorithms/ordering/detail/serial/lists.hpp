// This folder has the steps of the search that are serial by nature. They work on plain arrays on one rank: a small
// component, the coarse graph of a large one, or a stretch of a large one's order.
#pragma once

#include <vector>

#include <semigrid/algorithms/detail/lists.hpp>

namespace semigrid::detail {

using Lists = ListsOf<Slot>;

/// Roughly the nanoseconds of one pass over them.
inline Index pass_cost(const Lists& lists) { return std::ssize(lists.items) + 8 * Index{lists.count()}; }

/// The vertex at each position.
using Order = std::vector<Slot>;

std::vector<Slot> positions_in(const Order& order);

/// The vertices by (key, vertex).
Order order_by(const std::vector<double>& key);

/// For each number below `count`, the lists that have it, in order.
Lists transposed(const Lists& lists, Slot count);

/// For each distinct one of some sorted lists, by first occurrence, the lists that equal it.
Lists equal_lists(const Lists& lists);

/// The vertices in breadth-first order from `root`, and then any other components from their least vertex.
struct LevelStructure {
    Order order;
    std::vector<Slot> level;  // by vertex; the numbers go on from one component to the next
    Slot end = 0;             // the last vertex of root's component
};

LevelStructure levels_from(const Lists& graph, Slot root);

}  // namespace semigrid::detail
