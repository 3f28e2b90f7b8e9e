#include <semigrid/algorithms/ordering/detail/serial/lists.hpp>

#include <algorithm>
#include <bit>
#include <numeric>

#include <semigrid/primitives/parallel/random.hpp>

namespace semigrid::detail {

std::vector<Slot> positions_in(const Order& order) {
    std::vector<Slot> position(order.size());
    for (Slot k = 0; k < std::ssize(order); ++k) position[order[k]] = k;
    return position;
}

Order order_by(const std::vector<double>& key) {
    std::vector<std::pair<double, Slot>> keyed(key.size());
    for (Slot vertex = 0; vertex < std::ssize(key); ++vertex) keyed[vertex] = {key[vertex], vertex};
    std::sort(keyed.begin(), keyed.end());
    Order order(key.size());
    std::ranges::transform(keyed, order.begin(), &std::pair<double, Slot>::second);
    return order;
}

Lists transposed(const Lists& lists, Slot count) {
    Lists result{std::vector<Slot>(static_cast<std::size_t>(count) + 2), std::vector<Slot>(lists.items.size())};
    for (const Slot item : lists.items) ++result.starts[item + 2];
    std::partial_sum(result.starts.begin(), result.starts.end(), result.starts.begin());
    for (Slot k = 0; k < lists.count(); ++k) {
        for (const Slot item : lists[k]) result.items[result.starts[item + 1]++] = k;
    }
    result.starts.pop_back();
    return result;
}

Lists equal_lists(const Lists& lists) {
    constexpr Slot empty = -1;
    std::vector<Slot> first_with_hash(std::bit_ceil(2 * lists.starts.size()), empty);
    Lists group_of;
    Slot groups = 0;
    for (Slot k = 0; k < lists.count(); ++k) {
        std::uint64_t hash = 0;
        for (const Slot item : lists[k])
            hash += static_cast<std::uint64_t>(item + 1) * static_cast<std::uint32_t>(item * 0x9e3779b1U);
        const auto first_at = [&](std::uint64_t place) -> Slot& {
            return first_with_hash[place & (first_with_hash.size() - 1)];
        };
        std::uint64_t place = mix(hash);
        while (first_at(place) != empty && !std::ranges::equal(lists[first_at(place)], lists[k])) ++place;
        if (first_at(place) == empty) first_at(place) = k;
        group_of.items.push_back(first_at(place) == k ? groups++ : group_of.items[first_at(place)]);
        group_of.close();
    }
    return transposed(group_of, groups);
}

LevelStructure levels_from(const Lists& graph, Slot root) {
    constexpr Slot unseen = -1;
    LevelStructure levels{{root}, std::vector<Slot>(graph.count(), unseen), root};
    Order& order = levels.order;
    order.reserve(graph.count());
    levels.level[root] = 0;
    bool in_first_component = true;
    for (Slot head = 0, next_root = 0; head < graph.count(); ++head) {
        if (head == std::ssize(order)) {
            while (levels.level[next_root] != unseen) ++next_root;
            levels.level[next_root] = levels.level[order.back()] + 1;
            order.push_back(next_root);
            in_first_component = false;
        }
        if (in_first_component) levels.end = order[head];
        for (const Slot neighbour : graph[order[head]]) {
            if (levels.level[neighbour] != unseen) continue;
            levels.level[neighbour] = levels.level[order[head]] + 1;
            order.push_back(neighbour);
        }
    }
    return levels;
}

}  // namespace semigrid::detail
