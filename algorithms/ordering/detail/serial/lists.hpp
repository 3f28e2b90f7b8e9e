// This folder has the steps of the search that are serial by nature. They work on plain arrays on one rank: a small
// component, the coarse graph of a large one, or a stretch of a large one's order.
#pragma once

#include <span>
#include <vector>

#include <semigrid/primitives/model/types.hpp>

namespace semigrid::detail {

/// A list of numbers for each of some vertices, such as their neighbours.
struct Lists {
    std::vector<Slot> starts{0};
    std::vector<Slot> items;

    Slot count() const { return static_cast<Slot>(starts.size()) - 1; }
    std::span<const Slot> operator[](Slot k) const { return {items.data() + starts[k], items.data() + starts[k + 1]}; }

    /// Ends the list that the latest items belong to.
    void close() { starts.push_back(static_cast<Slot>(items.size())); }

    /// Roughly the nanoseconds of one pass over them.
    Index pass_cost() const { return std::ssize(items) + 8 * Index{count()}; }
};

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
