#include <semigrid/algorithms/network/remap/detail/paper/paper_remapping.hpp>

#include <bit>
#include <numeric>

#include <semigrid/algorithms/network/remap/detail/assignment/memetic_search.hpp>

namespace semigrid::detail {
namespace {

using Parts = std::vector<std::vector<int>>;

/// Equal parts, and last what is left over.
Parts parts_from(const std::vector<int>& group, int count) {
    Parts parts(static_cast<std::size_t>(count) + 1);
    for (int item = 0; item < std::ssize(group); ++item) {
        const int part = group[item] < 0 ? count : group[item];
        parts[part].push_back(item);
    }
    return parts;
}

CommunicationGraph adjacency_of(const Distances& distance) {
    std::vector<CommunicationGraph::Pair> pairs;
    for (int site = 0; site < distance.sites(); ++site) {
        for (const int other : distance.near(site)) pairs.push_back({site, other, 1024 / distance(site, other) + 1});
    }
    return {distance.sites(), pairs};
}

/// distance_of(i, j) is between places i and j.
template <class DistanceOf>
AssignmentProblem dense_problem(const CommunicationGraph& graph, const std::vector<int>& items,
                                DistanceOf distance_of) {
    const int n = static_cast<int>(items.size());
    AssignmentProblem problem{n, std::vector<double>(items.size() * items.size())};
    for (int i = 0; i < n; ++i) {
        for (const auto& edge : graph.edges(items[i])) {
            const auto j = std::lower_bound(items.begin(), items.end(), edge.item) - items.begin();
            if (j < n && items[j] == edge.item) problem.flow[i * n + j] = static_cast<double>(edge.weight);
        }
        for (int j = 0; j < n; ++j) problem.distance.push_back(distance_of(i, j));
    }
    return problem;
}

std::vector<int> identity(int size) {
    std::vector<int> all(static_cast<std::size_t>(size));
    std::iota(all.begin(), all.end(), 0);
    return all;
}

/// A placement that changes by swaps, and the best that it has been.
class Placement {
public:
    Placement(const CommunicationGraph& graph, const Distances& distance)
        : graph_(graph),
          distance_(distance),
          site_(identity(graph.items())),
          item_at_(site_),
          cost_(graph.cost(distance, site_)),
          best_{static_cast<double>(cost_), site_} {}

    int item_at(int site) const { return item_at_[site]; }
    const Solution& best() const { return best_; }

    /// Doing it again undoes it.
    void swap(int u, int v) {
        cost_ += graph_.change_of_swap(distance_, site_, u, v);
        std::swap(item_at_[site_[u]], item_at_[site_[v]]);
        std::swap(site_[u], site_[v]);
        if (static_cast<double>(cost_) < best_.cost) best_ = {static_cast<double>(cost_), site_};
    }

private:
    const CommunicationGraph& graph_;
    const Distances& distance_;
    std::vector<int> site_;
    std::vector<int> item_at_;
    Index cost_;
    Solution best_;
};

void place_from(std::size_t depth, const std::vector<int>& selected, int sites, Placement& placement, Search& search) {
    if (depth == selected.size() || search.spend(sites) >= 1) return;
    // The searches share out the sites of the first item.
    const int first = depth == 0 ? search.number() : 0;
    const int stride = depth == 0 ? search.count() : 1;
    for (int site = first; site < sites; site += stride) {
        const int displaced = placement.item_at(site);
        if (std::count(selected.begin(), selected.begin() + static_cast<std::ptrdiff_t>(depth), displaced) > 0)
            continue;
        placement.swap(selected[depth], displaced);
        place_from(depth + 1, selected, sites, placement, search);
        placement.swap(selected[depth], displaced);
    }
}

}  // namespace

Solution partitioned_memetic_search(const CommunicationGraph& graph, const Distances& distance, Search& search) {
    const int n = graph.items();
    const int size = 1 << (std::bit_width(static_cast<unsigned>(n)) - 1) / 2;
    const int count = n / size;
    const std::vector<int> group = graph.groups_of(size);
    const Parts items = parts_from(group, count);
    const Parts sites = parts_from(adjacency_of(distance).groups_of(size), count);
    const auto summed_distance = [&](int a, int b) {
        constexpr int samples = 32;  // of a large part, spread evenly
        const int stride = (size + samples - 1) / samples;
        double sum = 0;
        for (int i = 0; i < size; i += stride) {
            for (int j = 0; j < size; j += stride) sum += distance(sites[a][i], sites[b][j]);
        }
        return sum;
    };
    constexpr double top_share = 0.4;
    Search top = search.stretch(0, top_share);
    std::vector<int> part_place =
        memetic_search(dense_problem(graph.of_groups(group, count), identity(count), summed_distance), top).places;
    part_place.push_back(count);

    std::vector<int> site(static_cast<std::size_t>(n));
    for (int part = 0; part <= count; ++part) {
        const std::vector<int>& room = sites[part_place[part]];
        const double each = (1 - top_share) / (count + 1);
        Search inner = search.stretch(top_share + part * each, top_share + (part + 1) * each);
        const auto distance_within = [&](int i, int j) { return distance(room[i], room[j]); };
        const std::vector<int> place = memetic_search(dense_problem(graph, items[part], distance_within), inner).places;
        for (std::size_t k = 0; k < place.size(); ++k) site[items[part][k]] = room[place[k]];
    }
    return {static_cast<double>(graph.cost(distance, site)), std::move(site)};
}

Solution exact_search(const CommunicationGraph& graph, const Distances& distance, const std::vector<int>& selected,
                      Search& search) {
    Placement placement(graph, distance);
    place_from(0, selected, distance.sites(), placement, search);
    return placement.best();
}

Solution randomized_search(const CommunicationGraph& graph, const Distances& distance, const std::vector<int>& selected,
                           Search& search) {
    Placement placement(graph, distance);
    std::vector<int> displaced(selected.size());
    while (search.spend(std::ssize(selected) + 1) < 1) {
        for (std::size_t k = 0; k < selected.size(); ++k) {
            displaced[k] = search.below(distance.sites());
            placement.swap(selected[k], displaced[k]);
        }
        for (std::size_t k = selected.size(); k-- > 0;) placement.swap(selected[k], displaced[k]);
    }
    return placement.best();
}

}  // namespace semigrid::detail
