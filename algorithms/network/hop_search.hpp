// Distances in a machine's graph, by breadth-first search.
#pragma once

#include <semigrid/primitives/containers/graph.hpp>
#include <semigrid/primitives/containers/labels.hpp>
#include <semigrid/primitives/model/network/network.hpp>

namespace semigrid {

/// The hops from one root at a time, over the vertices that pass traffic on. It goes only as far as it is asked to. It
/// refers to the topology and does not communicate, so each thread may have one of its own.
class HopSearch {
public:
    static constexpr int unknown = -1;

    explicit HopSearch(const Topology& topology);

    /// Throws if `root` is no vertex.
    void start_at(int root);

    /// Searches until it has every vertex that passes traffic on within this many hops.
    void reach(int hops);

    /// Searches until it has the vertex. Gives `unknown` if no path leads there.
    int hops_to(int vertex);

    /// As far as it has searched, of the root or a vertex that passes traffic on. Of any other, `unknown`.
    int known_hops(int vertex) const {
        if (vertex == root_) return 0;
        return vertex >= first_ && reached_.contains(vertex - first_) ? hops_[vertex - first_] : unknown;
    }

    /// A test of whether a vertex may be within so many hops, as far as it has searched, and is the root or passes
    /// traffic on. It holds until the search goes on.
    auto may_be_within(Index hops) const {
        return [root = root_, first = first_, known = hops_.local().data(), &reached = reached_, hops,
                has_all = hops <= depth_](int vertex) {
            if (vertex < first) return vertex == root;
            return !has_all || (reached.contains(vertex - first) && known[vertex - first] <= hops);
        };
    }

private:
    void grow();

    const Topology& topology_;
    int first_;  // the graph has the vertices from this one on
    Graph graph_;
    Labels<bool> reached_;
    DenseVector<int> hops_;  // where reached
    SparseVector<bool> level_;
    int root_ = unknown;
    int depth_ = 0;  // of the level
};

}  // namespace semigrid
