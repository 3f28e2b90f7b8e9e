// Items (ranks, or groups of them) as vertices. An edge's weight is what its two ends exchange, both ways together.
#pragma once

#include <span>
#include <vector>

#include <semigrid/algorithms/detail/lists.hpp>
#include <semigrid/algorithms/network/remap/detail/model/distances.hpp>

namespace semigrid::detail {

class CommunicationGraph {
public:
    struct Edge {
        int item;
        Index weight;
    };
    struct Pair {
        int a;
        int b;
        Index weight;
    };

    /// Repeats are added up. Pairs with a negative item, or the same one twice, are left out.
    CommunicationGraph(int items, const std::vector<Pair>& pairs);

    /// With no items, for `add_item`.
    CommunicationGraph() = default;

    /// The edges ascend, and their far ends must list them too.
    void add_item(std::span<const Edge> edges) {
        edges_.items.insert(edges_.items.end(), edges.begin(), edges.end());
        edges_.close();
    }

    /// Each edge counts at both its ends.
    std::size_t edge_count() const { return edges_.items.size(); }

    /// The weight of the edges between different groups.
    Index cut(const std::vector<int>& group) const;

    int items() const { return edges_.count(); }

    /// By ascending item.
    std::span<const Edge> edges(int item) const { return edges_[item]; }

    /// The graph of `groups` groups; an item in group -1 is left out.
    CommunicationGraph of_groups(const std::vector<int>& group, int groups) const;

    /// The hop-bytes with each item at its site.
    Index cost(const Distances& distance, const std::vector<int>& site) const;

    /// What swapping the sites of two items would add to the cost.
    Index change_of_swap(const Distances& distance, const std::vector<int>& site, int u, int v) const;

    /// Each item's group, of exactly `size` closely connected items, or -1 for the items left over. It joins items two
    /// at a time, or by whatever prime divides the size, in their own order and treating nearly equal weights as equal:
    /// so the ranks of a regular grid fall into regular boxes.
    std::vector<int> groups_of(int size) const;

private:
    std::vector<int> grow_groups(int size) const;

    ListsOf<Edge> edges_;
};

}  // namespace semigrid::detail
