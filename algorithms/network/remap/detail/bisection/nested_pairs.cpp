#include <semigrid/algorithms/network/remap/detail/bisection/nested_pairs.hpp>

#include <optional>

#include <semigrid/primitives/parallel/threads.hpp>

namespace semigrid::detail {
namespace {

using Edge = CommunicationGraph::Edge;

/// Beyond this many heavy edges an item is a hub. It bounds the work, which grows with the square of the degree.
constexpr std::size_t most_neighbours = 64;

/// Each item's heavy edges, in half the room that the graph gives them.
struct HeavyEdges {
    std::vector<std::size_t> begin{0};
    std::vector<int> neighbour;
    std::vector<float> strength;

    explicit HeavyEdges(const CommunicationGraph& graph) {
        constexpr Index light_share = 16;
        neighbour.reserve(graph.edge_count());
        strength.reserve(graph.edge_count());
        std::vector<Index> least(static_cast<std::size_t>(graph.items()));
        for (int item = 0; item < graph.items(); ++item) {
            for (const Edge& edge : graph.edges(item)) least[item] = std::max(least[item], edge.weight / light_share);
            const auto is_heavy = [&](const Edge& edge) { return edge.weight >= least[item]; };
            if (std::cmp_greater(std::ranges::count_if(graph.edges(item), is_heavy), most_neighbours))
                least[item] = std::numeric_limits<Index>::max();
        }
        for (int item = 0; item < graph.items(); ++item) {
            for (const Edge& edge : graph.edges(item)) {
                if (edge.weight < std::max(least[item], least[edge.item])) continue;
                neighbour.push_back(edge.item);
                strength.push_back(static_cast<float>(edge.weight));
            }
            begin.push_back(neighbour.size());
        }
    }

    std::size_t degree(int item) const { return begin[item + 1] - begin[item]; }

    /// Shuffled ranks' neighbours lie all over memory. This fetches their edges one item ahead, and where those are
    /// two.
    void prefetch_after(int item) const {
        constexpr std::size_t on_a_line = 16;
        if (static_cast<std::size_t>(item) + 3 >= begin.size()) return;
        for (std::size_t k = begin[item + 2]; k < begin[item + 3]; ++k) __builtin_prefetch(&begin[neighbour[k]]);
        for (std::size_t k = begin[item + 1]; k < begin[item + 2]; ++k) {
            for (std::size_t j = begin[neighbour[k]]; j < begin[neighbour[k] + 1]; j += on_a_line) {
                __builtin_prefetch(&neighbour[j]);
                __builtin_prefetch(&strength[j]);
            }
        }
    }

    /// Calls visit(item, position) on several threads, where position[other] is 1 + the number of the item's edge to
    /// `other`, or 0.
    template <class Visit>
    void for_each_item(Visit visit) const {
        const std::size_t items = begin.size() - 1;
        parallel_parts(items, threads_for(neighbour.size(), elementwise_grain), [&](int, auto first, auto end) {
            std::vector<std::uint8_t> position(items);
            for (auto item = static_cast<int>(first); std::cmp_less(item, end); ++item) {
                prefetch_after(item);
                for (std::size_t k = 0; k < degree(item); ++k) position[neighbour[begin[item] + k]] = k + 1;
                visit(item, position);
                for (std::size_t k = 0; k < degree(item); ++k) position[neighbour[begin[item] + k]] = 0;
            }
        });
    }

    /// Multiplies each strength by the share of the two ends' neighbourhoods that they have in common (Jaccard's
    /// index), which tells an axis from a diagonal of the same weight.
    void weigh_by_overlap() {
        for_each_item([&](int item, const std::vector<std::uint8_t>& position) {
            for (std::size_t k = begin[item]; k < begin[item + 1]; ++k) {
                const int other = neighbour[k];
                std::size_t common = 2;  // the ends themselves
                for (std::size_t j = begin[other]; j < begin[other + 1]; ++j)
                    common += position[neighbour[j]] != 0 ? 1 : 0;
                strength[k] *=
                    static_cast<float>(common) / static_cast<float>(degree(item) + degree(other) + 2 - common);
            }
        });
    }

    bool is_weakest_of_a_triangle(int item, std::size_t k, const std::vector<std::uint8_t>& position) const {
        const int other = neighbour[k];
        for (std::size_t j = begin[other]; j < begin[other + 1]; ++j) {
            const int third = position[neighbour[j]];
            if (third != 0 && std::min(strength[j], strength[begin[item] + third - 1]) > strength[k]) return true;
        }
        return false;
    }
};

/// A matching that spreads from its first pair: across each square to the opposite edge, and then straight on.
class ParallelMatching {
public:
    ParallelMatching(const CommunicationGraph& graph, int first, int second)
        : graph_(graph), mate_(static_cast<std::size_t>(graph.items()), -1), mark_(mate_) {
        if (second >= 0) match(first, second);
        int next_unmatched = 0;
        for (std::size_t head = 0; head < matched_.size() || next_unmatched < graph.items();) {
            if (head == matched_.size()) {
                start_at(next_unmatched++, -1);
                continue;
            }
            const int reached = matched_[head++];
            for (const Edge& edge : graph.edges(reached)) start_at(edge.item, reached);
        }
    }

    /// How often it could not go straight on: never, on a grid whose side is even in that direction.
    int turns() const { return turns_; }

    /// Each item's pair, numbered as they were made. Those that found no neighbour are paired with each other.
    std::vector<int> pair_of_each() const {
        std::vector<int> pair(mate_.size(), -1);
        int count = 0;
        for (const int item : matched_) pair[item] = count++ / 2;
        for (const int item : stranded_) pair[item] = count++ / 2;
        return pair;
    }

private:
    static constexpr int stranded = -2;

    bool is_free(int item) const { return mate_[item] == -1; }

    void mark_neighbours_of(int item) {
        for (const Edge& edge : graph_.edges(item)) mark_[edge.item] = item;
    }

    void join(int a, int b) {
        mate_[a] = b;
        mate_[b] = a;
        matched_.insert(matched_.end(), {a, b});
    }

    /// Matches the two, and all the pairs that are parallel to them.
    void match(int first, int second) {
        std::size_t next = matched_.size();
        for (join(first, second); next < matched_.size(); next += 2) {
            const int b = matched_[next + 1];
            if (graph_.edges(b).size() > most_neighbours) continue;
            mark_neighbours_of(b);
            for (const Edge& side : graph_.edges(matched_[next])) {
                if (!is_free(side.item) || graph_.edges(side.item).size() > most_neighbours) continue;
                const auto edges = graph_.edges(side.item);
                const auto opposite =
                    std::ranges::find_if(edges, [&](const Edge& e) { return is_free(e.item) && mark_[e.item] == b; });
                if (opposite != edges.end()) join(side.item, opposite->item);
            }
        }
    }

    /// Whether the step from `behind` to `item`, and on to `next`, goes round a square. The neighbours of `behind` are
    /// marked. Its mate does not count, since a ring of four is a square too.
    bool turns_at(int behind, int item, int next) const {
        const auto edges = graph_.edges(next);
        return edges.size() > most_neighbours || std::ranges::any_of(edges, [&](const Edge& edge) {
                   return mark_[edge.item] == behind && edge.item != item && edge.item != mate_[behind];
               });
    }

    void start_at(int item, int behind) {
        if (!is_free(item)) return;
        if (behind >= 0 && graph_.edges(behind).size() > most_neighbours) behind = -1;
        if (behind >= 0) mark_neighbours_of(behind);
        std::tuple<bool, Index, int> best{false, 0, -1};
        for (const Edge& edge : graph_.edges(item)) {
            if (is_free(edge.item))
                best = std::max(best, {behind < 0 || !turns_at(behind, item, edge.item), edge.weight, edge.item});
        }
        const auto [is_straight, weight, partner] = best;
        turns_ += is_straight ? 0 : 1;
        if (partner >= 0) return match(item, partner);
        mate_[item] = stranded;
        stranded_.push_back(item);
    }

    const CommunicationGraph& graph_;
    std::vector<int> mate_;
    std::vector<int> mark_;     // the last item whose neighbours were marked, of those that this is one of
    std::vector<int> matched_;  // two by two
    std::vector<int> stranded_;
    int turns_ = 0;
};

/// Where each level's matching starts, and its neighbours in the order in which their directions are preferred. Both
/// are carried from level to level, so that the axes always take their turns in the same order.
struct Corner {
    int item;
    std::vector<int> neighbours{};

    /// One with the fewest neighbours.
    Corner(const CommunicationGraph& graph, Search& search) : item(search.below(graph.items())) {
        for (int other = 0; other < graph.items(); ++other) {
            const std::size_t degree = graph.edges(other).size();
            if (degree > 0 && (degree < graph.edges(item).size() || graph.edges(item).empty())) item = other;
        }
        // The two directions of an axis stand together, since they become one as a ring shrinks.
        const auto edges = graph.edges(item);
        for (const int k : search.permutation(static_cast<int>(edges.size()))) {
            const auto opposite = std::ranges::find_if(
                neighbours, [&](int listed) { return common_neighbours(graph, listed, edges[k].item) == 1; });
            neighbours.insert(opposite, edges[k].item);
        }
    }

    static Index common_neighbours(const CommunicationGraph& graph, int a, int b) {
        return std::ranges::count_if(graph.edges(a), [&](const Edge& edge) {
            return std::ranges::binary_search(graph.edges(b), edge.item, {}, &Edge::item);
        });
    }

    /// The neighbour that has joined the corner gives its turn to the one beyond it.
    void move_up(const std::vector<int>& pair_of, const CommunicationGraph& pairs) {
        item = pair_of[item];
        for (int& neighbour : neighbours) neighbour = pair_of[neighbour];
        for (const Edge& edge : pairs.edges(item)) {
            if (neighbours.size() > most_neighbours || std::ranges::count(neighbours, edge.item) > 0) continue;
            const auto vacant = std::ranges::find(neighbours, item);
            if (vacant == neighbours.end()) {
                neighbours.push_back(edge.item);
            } else {
                *vacant = edge.item;
            }
        }
    }

    /// The heaviest first.
    std::vector<Edge> directions(const CommunicationGraph& graph) const {
        std::vector<Edge> edges(graph.edges(item).begin(), graph.edges(item).end());
        std::ranges::stable_sort(edges, {}, [&](const Edge& edge) {
            return std::pair(-edge.weight, std::ranges::find(neighbours, edge.item) - neighbours.begin());
        });
        return edges;
    }
};

/// Along the heaviest of the corner's edges that leaves no item over.
std::vector<int> parallel_pairs(const CommunicationGraph& graph, const Corner& corner) {
    constexpr std::size_t most_directions = 6;
    std::vector<Edge> directions = corner.directions(graph);
    directions.resize(std::clamp<std::size_t>(directions.size(), 1, most_directions), {-1, 0});
    std::vector<int> pairs;
    for (const Edge& direction : directions) {
        const ParallelMatching matching(graph, corner.item, direction.item);
        if (pairs.empty() || matching.turns() == 0) pairs = matching.pair_of_each();
        const bool is_irregular = matching.turns() > 8 && matching.turns() > graph.items() / 32;
        if (matching.turns() == 0 || is_irregular) break;
    }
    return pairs;
}

std::vector<int> codes_from(const CommunicationGraph& graph, Corner corner) {
    if (graph.items() == 1) return {0};
    std::vector<int> code = parallel_pairs(graph, corner);
    const CommunicationGraph pairs = graph.of_groups(code, (graph.items() + 1) / 2);
    corner.move_up(code, pairs);
    std::vector<int> next = codes_from(pairs, std::move(corner));
    for (int& of_pair : next) of_pair *= 2;
    for (int& pair : code) pair = next[pair]++;
    return code;
}

}  // namespace

CommunicationGraph skeleton_of(const CommunicationGraph& graph) {
    HeavyEdges heavy(graph);
    heavy.weigh_by_overlap();
    std::vector<std::uint8_t> is_kept(heavy.neighbour.size());
    heavy.for_each_item([&](int item, const std::vector<std::uint8_t>& position) {
        for (std::size_t k = heavy.begin[item]; k < heavy.begin[item + 1]; ++k)
            is_kept[k] = heavy.neighbour[k] > item && !heavy.is_weakest_of_a_triangle(item, k, position) ? 1 : 0;
    });
    std::vector<CommunicationGraph::Pair> pairs;
    for (int item = 0; item < graph.items(); ++item) {
        std::size_t k = heavy.begin[item];
        for (const Edge& edge : graph.edges(item)) {
            if (k == heavy.begin[item + 1] || heavy.neighbour[k] != edge.item) continue;
            if (is_kept[k++] != 0) pairs.push_back({item, edge.item, edge.weight});
        }
    }
    return {graph.items(), pairs};
}

std::vector<int> nested_pair_codes(const CommunicationGraph& skeleton, Search& search) {
    return codes_from(skeleton, Corner(skeleton, search));
}

}  // namespace semigrid::detail
