#include <semigrid/algorithms/network/remap/detail/affinity.hpp>

#include <map>
#include <numeric>

namespace semigrid::detail {

Affinity::Affinity(int items, const std::vector<Pair>& pairs) : begin_{0} {
    std::vector<std::vector<Tie>> lists(static_cast<std::size_t>(items));
    for (const auto& [a, b, weight] : pairs) {
        if (a < 0 || b < 0 || a == b || weight == 0) continue;
        lists[a].push_back({b, weight});
        lists[b].push_back({a, weight});
    }
    for (std::vector<Tie>& list : lists) {
        std::sort(list.begin(), list.end(), [](const Tie& x, const Tie& y) { return x.item < y.item; });
        for (const Tie& tie : list) {
            if (ties_.size() == begin_.back() || ties_.back().item != tie.item) ties_.push_back({tie.item, 0});
            ties_.back().weight += tie.weight;
        }
        begin_.push_back(ties_.size());
    }
}

Affinity Affinity::of_groups(const std::vector<int>& group, int groups) const {
    std::vector<Pair> pairs;
    for (int item = 0; item < items(); ++item) {
        for (const Tie& tie : ties(item)) {
            if (tie.item > item) pairs.push_back({group[item], group[tie.item], tie.weight});
        }
    }
    return {groups, pairs};
}

Index Affinity::cost(const Distances& distance, const std::vector<int>& site) const {
    Index sum = 0;
    for (int item = 0; item < items(); ++item) {
        for (const Tie& tie : ties(item))
            sum += tie.item > item ? tie.weight * distance(site[item], site[tie.item]) : 0;
    }
    return sum;
}

Index Affinity::change_of_swap(const Distances& distance, const std::vector<int>& site, int u, int v) const {
    Index change = 0;
    for (const auto& [moved, other] : {std::pair(u, v), std::pair(v, u)}) {
        for (const Tie& tie : ties(moved)) {
            if (tie.item != other)
                change += tie.weight * (distance(site[other], site[tie.item]) - distance(site[moved], site[tie.item]));
        }
    }
    return change;
}

std::vector<int> Affinity::grow_groups(int size) const {
    std::vector<int> group(static_cast<std::size_t>(items()), -1);
    int first_free = 0;
    for (int number = 0; number < items() / size; ++number) {
        std::map<int, Index> pull;
        for (int members = 0; members < size; ++members) {
            while (group[first_free] >= 0) ++first_free;
            Index strongest = 0;
            for (const auto& entry : pull) strongest = std::max(strongest, entry.second);
            const auto first = std::find_if(
                pull.begin(), pull.end(), [&](const auto& entry) { return entry.second >= strongest - strongest / 6; });
            const int chosen = first != pull.end() ? first->first : first_free;
            group[chosen] = number;
            pull.erase(chosen);
            for (const Tie& tie : ties(chosen)) {
                if (group[tie.item] < 0) pull[tie.item] += tie.weight;
            }
        }
    }
    return group;
}

std::vector<int> Affinity::groups_of(int size) const {
    std::vector<int> group(static_cast<std::size_t>(items()));
    std::iota(group.begin(), group.end(), 0);
    Affinity level = *this;
    for (int prime = 2; size > 1; size /= prime) {
        while (size % prime != 0) ++prime;
        const std::vector<int> joined = level.grow_groups(prime);
        for (int& number : group) number = number < 0 ? -1 : joined[number];
        level = level.of_groups(joined, level.items() / prime);
    }
    return group;
}

}  // namespace semigrid::detail
