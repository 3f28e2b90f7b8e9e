// The ordering and its measures, written serially and plainly with no part of the library.
#pragma once

#include <algorithm>
#include <numeric>
#include <set>
#include <vector>

#include <semigrid/primitives/containers/graph.hpp>

namespace semigrid::test {

class SerialGraph {
public:
    using Levels = std::vector<std::vector<Index>>;

    SerialGraph(Index order, const std::vector<Edge>& edges) : neighbours_(static_cast<std::size_t>(order)) {
        for (const Edge& edge : edges) {
            if (edge.from == edge.to) continue;
            neighbours_[edge.from].insert(edge.to);
            neighbours_[edge.to].insert(edge.from);
        }
    }

    const std::set<Index>& neighbours(Index vertex) const { return neighbours_[vertex]; }

    std::vector<Index> by_degree() const {
        std::vector<Index> vertices(neighbours_.size());
        std::iota(vertices.begin(), vertices.end(), 0);
        sort_by_degree(vertices);
        return vertices;
    }

    Levels levels_from(Index root) const {
        std::set<Index> seen{root};
        for (Levels levels{{root}};;) {
            std::vector<Index> next;
            for (const Index parent : levels.back()) {
                std::vector<Index> children;
                for (const Index child : neighbours_[parent]) {
                    if (seen.insert(child).second) children.push_back(child);
                }
                sort_by_degree(children);
                next.insert(next.end(), children.begin(), children.end());
            }
            if (next.empty()) return levels;
            levels.push_back(next);
        }
    }

    Levels peripheral_levels(Index seed) const {
        for (Levels levels = levels_from(seed);;) {
            sort_by_degree(levels.back());
            Levels next = levels_from(levels.back().front());
            if (next.size() <= levels.size()) return next;
            levels = next;
        }
    }

    std::vector<Index> rcm() const {
        std::vector<Index> order;
        std::set<Index> done;
        for (const Index seed : by_degree()) {
            if (done.contains(seed)) continue;
            for (const auto& level : peripheral_levels(seed)) {
                order.insert(order.end(), level.begin(), level.end());
                done.insert(level.begin(), level.end());
            }
        }
        std::reverse(order.begin(), order.end());
        return order;
    }

    /// The least vertex of each vertex's component.
    std::vector<Index> components() const {
        std::vector<Index> root(neighbours_.size(), -1);
        for (Index seed = 0; seed < std::ssize(root); ++seed) {
            if (root[seed] >= 0) continue;
            for (const auto& level : levels_from(seed)) {
                for (const Index vertex : level) root[vertex] = seed;
            }
        }
        return root;
    }

    std::pair<Index, Index> bandwidth_and_profile(const std::vector<Index>& permutation) const {
        std::vector<Index> place(permutation.size());
        for (Index k = 0; k < std::ssize(permutation); ++k) place[permutation[k]] = k;
        std::pair<Index, Index> result;
        for (std::size_t vertex = 0; vertex < place.size(); ++vertex) {
            Index width = 0;
            for (const Index neighbour : neighbours_[vertex]) width = std::max(width, place[vertex] - place[neighbour]);
            result = {std::max(result.first, width), result.second + width};
        }
        return result;
    }

private:
    void sort_by_degree(std::vector<Index>& vertices) const {
        std::sort(vertices.begin(), vertices.end(), [&](Index a, Index b) {
            return std::pair(neighbours_[a].size(), a) < std::pair(neighbours_[b].size(), b);
        });
    }

    std::vector<std::set<Index>> neighbours_;
};

}  // namespace semigrid::test
