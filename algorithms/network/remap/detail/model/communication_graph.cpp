#include <semigrid/algorithms/network/remap/detail/model/communication_graph.hpp>

#include <map>
#include <numeric>
#include <utility>

namespace semigrid::detail {

CommunicationGraph::CommunicationGraph(int items, const std::vector<Pair>& pairs) {
    if (2 * std::ssize(pairs) > most_block_entries) throw Error("remapping takes fewer than 2^30 pairs of ranks");
    const auto counts = [](const Pair& pair) {
        return pair.a >= 0 && pair.b >= 0 && pair.a != pair.b && pair.weight != 0;
    };
    std::vector<Slot> end(static_cast<std::size_t>(items) + 1);
    for (const Pair& pair : pairs) {
        if (!counts(pair)) continue;
        ++end[pair.a + 1];
        ++end[pair.b + 1];
    }
    std::partial_sum(end.begin(), end.end(), end.begin());
    std::vector<Edge>& all = edges_.items;
    all.resize(end.back());
    for (const Pair& pair : pairs) {
        if (!counts(pair)) continue;
        all[end[pair.a]++] = {pair.b, pair.weight};
        all[end[pair.b]++] = {pair.a, pair.weight};
    }
    Slot kept = 0;
    for (int item = 0; item < items; ++item) {
        const std::span list(all.data() + (item > 0 ? end[item - 1] : 0), all.data() + end[item]);
        std::ranges::sort(list, {}, &Edge::item);
        for (const Edge edge : list) {
            if (kept == edges_.starts.back() || all[kept - 1].item != edge.item) all[kept++] = {edge.item, 0};
            all[kept - 1].weight += edge.weight;
        }
        edges_.starts.push_back(kept);
    }
    all.resize(kept);
}

CommunicationGraph CommunicationGraph::of_groups(const std::vector<int>& group, int groups) const {
    std::vector<int> first_member(static_cast<std::size_t>(groups), -1);
    std::vector<int> next_member(group.size());
    for (int item = items(); item-- > 0;) {
        if (group[item] >= 0) next_member[item] = std::exchange(first_member[group[item]], item);
    }
    CommunicationGraph joined;
    std::vector<Index> weight_to(first_member.size());
    std::vector<int> neighbours;
    for (int number = 0; number < groups; ++number) {
        for (int item = first_member[number]; item >= 0; item = next_member[item]) {
            for (const Edge& edge : edges(item)) {
                const int other = group[edge.item];
                if (other < 0 || other == number) continue;
                if (weight_to[other] == 0) neighbours.push_back(other);
                weight_to[other] += edge.weight;
            }
        }
        std::ranges::sort(neighbours);
        for (const int other : neighbours) joined.edges_.items.push_back({other, std::exchange(weight_to[other], 0)});
        joined.edges_.close();
        neighbours.clear();
    }
    return joined;
}

Index CommunicationGraph::cut(const std::vector<int>& group) const {
    Index sum = 0;
    for (int item = 0; item < items(); ++item) {
        for (const Edge& edge : edges(item))
            sum += edge.item > item && group[edge.item] != group[item] ? edge.weight : 0;
    }
    return sum;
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
