// How much each pair of items (ranks, or groups of them) exchanges, both ways together.
#pragma once

#include <span>
#include <vector>

#include <semigrid/algorithms/network/remap/detail/distances.hpp>

namespace semigrid::detail {

class Affinity {
public:
    struct Tie {
        int item;
        Index weight;
    };
    struct Pair {
        int a;
        int b;
        Index weight;
    };

    /// Repeats are added up. Pairs with a negative item, or the same one twice, are left out.
    Affinity(int items, const std::vector<Pair>& pairs);

    int items() const { return static_cast<int>(begin_.size()) - 1; }

    /// By ascending item.
    std::span<const Tie> ties(int item) const { return {ties_.data() + begin_[item], ties_.data() + begin_[item + 1]}; }

    /// The affinity of `groups` groups; an item in group -1 is left out.
    Affinity of_groups(const std::vector<int>& group, int groups) const;

    /// The hop-bytes with each item at its site.
    Index cost(const Distances& distance, const std::vector<int>& site) const;

    /// What swapping the sites of two items would add to the cost.
    Index change_of_swap(const Distances& distance, const std::vector<int>& site, int u, int v) const;

    /// Each item's group, of exactly `size` closely tied items, or -1 for the items left over. It joins items two at a
    /// time, or by whatever prime divides the size, in their own order and treating nearly equal ties as equal: so the
    /// ranks of a regular grid fall into regular boxes.
    std::vector<int> groups_of(int size) const;

private:
    std::vector<int> grow_groups(int size) const;

    std::vector<std::size_t> begin_;
    std::vector<Tie> ties_;
};

}  // namespace semigrid::detail
