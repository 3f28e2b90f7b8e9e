#include <semigrid/algorithms/network/remap/detail/communication_graph.hpp>

#include <map>
#include <numeric>

namespace semigrid::detail {

CommunicationGraph::CommunicationGraph(int items, const std::vector<Pair>& pairs) : begin_{0} {
    std::vector<std::vector<Edge>> lists(static_cast<std::size_t>(items));
    for (const auto& [a, b, weight] : pairs) {
        if (a < 0 || b < 0 || a == b || weight == 0) continue;
        lists[a].push_back({b, weight});
        lists[b].push_back({a, weight});
    }
    for (std::vector<Edge>& list : lists) {
        std::sort(list.begin(), list.end(), [](const Edge& x, const Edge& y) { return x.item < y.item; });
        for (const Edge& edge : list) {
            if (edges_.size() == begin_.back() || edges_.back().item != edge.item) edges_.push_back({edge.item, 0});
            edges_.back().weight += edge.weight;
        }
        begin_.push_back(edges_.size());
    }
}

CommunicationGraph CommunicationGraph::of_groups(const std::vector<int>& group, int groups) const {
    std::vector<Pair> pairs;
    for (int item = 0; item < items(); ++item) {
        for (const Edge& edge : edges(item)) {
            if (edge.item > item) pairs.push_back({group[item], group[edge.item], edge.weight});
        }
    }
    return {groups, pairs};
}

Index CommunicationGraph::cost(const Distances& distance, const std::vector<int>& site) const {
    Index sum = 0;
    for (int item = 0; item < items(); ++item) {
        for (const Edge& edge : edges(item)) {
            if (edge.item > item) sum += edge.weight * distance(site[item], site[edge.item]);
        }
    }
    return sum;
}

Index CommunicationGraph::change_of_swap(const Distances& distance, const std::vector<int>& site, int u, int v) const {
    Index change = 0;
    for (const auto& [moved, other] : {std::pair(u, v), std::pair(v, u)}) {
        for (const Edge& edge : edges(moved)) {
            if (edge.item != other)
                change +=
                    edge.weight * (distance(site[other], site[edge.item]) - distance(site[moved], site[edge.item]));
        }
    }
    return change;
}

std::vector<int> CommunicationGraph::grow_groups(int size) const {
    std::vector<int> group(static_cast<std::size_t>(items()), -1);
    int first_free = 0;
    for (int number = 0; number < items() / size; ++number) {
        std::map<int, Index> weight_to_group;
        for (int members = 0; members < size; ++members) {
            while (group[first_free] >= 0) ++first_free;
            Index heaviest = 0;
            for (const auto& entry : weight_to_group) heaviest = std::max(heaviest, entry.second);
            const auto is_nearly_heaviest = [&](const auto& entry) { return entry.second >= heaviest - heaviest / 6; };
            const auto first = std::ranges::find_if(weight_to_group, is_nearly_heaviest);
            const int chosen = first != weight_to_group.end() ? first->first : first_free;
            group[chosen] = number;
            weight_to_group.erase(chosen);
            for (const Edge& edge : edges(chosen)) {
                if (group[edge.item] < 0) weight_to_group[edge.item] += edge.weight;
            }
        }
    }
    return group;
}

std::vector<int> CommunicationGraph::groups_of(int size) const {
    std::vector<int> group(static_cast<std::size_t>(items()));
    std::iota(group.begin(), group.end(), 0);
    CommunicationGraph level = *this;
    for (int prime = 2; size > 1; size /= prime) {
        while (size % prime != 0) ++prime;
        const std::vector<int> joined = level.grow_groups(prime);
        for (int& number : group) number = number < 0 ? -1 : joined[number];
        level = level.of_groups(joined, level.items() / prime);
    }
    return group;
}

}  // namespace semigrid::detail
