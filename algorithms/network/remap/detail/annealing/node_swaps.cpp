#include <semigrid/algorithms/network/remap/detail/annealing/node_swaps.hpp>

#include <numeric>
#include <utility>

namespace semigrid::detail {
namespace {

/// What each node's traffic would cost at each value of each factor, so that weighing a swap takes a few look-ups.
class SwapCosts {
public:
    SwapCosts(const CommunicationGraph& nodes, const Distances& distance, const std::vector<int>& site)
        : nodes_(nodes), distance_(distance), site_(site), width_(distance.width()), weight_to_(site.size()) {
        constexpr std::size_t most_entries = std::size_t{1} << 24;
        if (site.size() * width_ > most_entries) return;
        table_.resize(site.size() * width_);
        for (int node = 0; node < nodes.items(); ++node) spread(node, 1);
    }

    /// The swap that gains most for `u`, among the nodes that `may_swap` allows. Its index is -1 if none gains.
    template <class MaySwap>
    Indexed<Index> best_swap(int u, MaySwap may_swap) {
        for (const auto& edge : nodes_.edges(u)) weight_to_[edge.item] = edge.weight;
        Indexed<Index> best{0, -1};
        for (int v = 0; v < nodes_.items(); ++v) {
            if (v != u && may_swap(v)) best = std::min(best, {change_of_swap(u, v), v});
        }
        for (const auto& edge : nodes_.edges(u)) weight_to_[edge.item] = 0;
        return best;
    }

    /// Of a `best_swap`, in look-ups.
    Index work(int u) const { return nodes_.items() * (table_.empty() ? 1 + std::ssize(nodes_.edges(u)) : 1); }

    /// Adds or takes away what a node, where it now is, costs its neighbours.
    void spread(int node, int sign) {
        if (table_.empty()) return;
        const int* coordinate = distance_.coordinates(site_[node]);
        for (const Distances::Factor& factor : distance_.factors()) {
            const int* const hops = &factor.hops[static_cast<std::size_t>(*coordinate++) * factor.size];
            for (const auto& edge : nodes_.edges(node)) {
                Index* const row = &table_[edge.item * width_ + factor.offset];
                const Index weight = sign * edge.weight;
                for (int k = 0; k < factor.size; ++k) row[k] += weight * hops[k];
            }
        }
    }

private:
    Index change_of_swap(int u, int v) const {
        if (table_.empty()) return nodes_.change_of_swap(distance_, site_, u, v);
        const int* here = distance_.coordinates(site_[u]);
        const int* there = distance_.coordinates(site_[v]);
        Index change = 0;
        for (const Distances::Factor& factor : distance_.factors()) {
            const Index* const of_u = &table_[u * width_ + factor.offset];
            const Index* const of_v = &table_[v * width_ + factor.offset];
            change += of_u[*there] - of_u[*here] + of_v[*here] - of_v[*there];
            ++here;
            ++there;
        }
        // The table has each of the two land on the other, where in truth they stay as far apart.
        if (weight_to_[v] > 0) change += 2 * weight_to_[v] * (distance_(site_[u], site_[v]) - distance_.apart());
        return change;
    }

    const CommunicationGraph& nodes_;
    const Distances& distance_;
    const std::vector<int>& site_;
    std::size_t width_;
    std::vector<Index> weight_to_;
    std::vector<Index> table_;  // empty if it would be too large
};

class NodeSwapper {
public:
    NodeSwapper(const CommunicationGraph& nodes, const Distances& distance, const std::vector<int>& capacity,
                Search& search)
        : nodes_(nodes),
          distance_(distance),
          capacity_(capacity),
          search_(search),
          site_(in_place(nodes.items())),
          order_(search.number() == 0 ? site_ : search.permutation(nodes.items())),
          costs_(nodes, distance, site_) {}

    Solution run() {
        // So much is done whatever this stage's share of the budget.
        constexpr Index work_of_first_descent = Index{1} << 25;
        constexpr Index work_of_further_descents = Index{1} << 21;
        constexpr int most_descents_a_node = 16;
        descend(work_of_first_descent);
        Index least = nodes_.cost(distance_, site_);
        for (int k = 0; k < most_descents_a_node * nodes_.items() && may_go_on(work_of_further_descents); ++k) {
            swaps_.clear();
            for (int count = 2 + search_.below(3); count > 0; --count) {
                const int u = search_.below(site_.size());
                const int v = search_.below(site_.size());
                if (u != v && capacity_[u] == capacity_[v]) swap(u, v);
            }
            const bool is_optimum = descend(work_of_further_descents);
            const Index cost = nodes_.cost(distance_, site_);
            if (is_optimum && cost <= least) {
                least = cost;
            } else {
                for (auto made = std::exchange(swaps_, {}); !made.empty(); made.pop_back())
                    swap(made.back().first, made.back().second);
            }
        }
        return {static_cast<double>(least), site_};
    }

private:
    static std::vector<int> in_place(int count) {
        std::vector<int> site(static_cast<std::size_t>(count));
        std::iota(site.begin(), site.end(), 0);
        return site;
    }

    bool may_go_on(Index least_work) {
        constexpr Index lookups_a_step = 8;
        const Index steps = (work_ - booked_) / lookups_a_step;
        booked_ += steps * lookups_a_step;
        return !search_.is_overdue() && (work_ < least_work || search_.spend(steps) < 1);
    }

    void swap(int u, int v) {
        for (const int node : {u, v}) costs_.spread(node, -1);
        std::swap(site_[u], site_[v]);
        for (const int node : {u, v}) costs_.spread(node, 1);
        work_ += std::ssize(nodes_.edges(u)) * distance_.width() / 2;
        swaps_.emplace_back(u, v);
    }

    /// Says whether it reached a local optimum.
    bool descend(Index least_work) {
        for (std::size_t k = 0, unimproved = 0; unimproved < order_.size(); k = (k + 1) % order_.size()) {
            if (!may_go_on(least_work)) return false;
            const int u = order_[k];
            const Index v = costs_.best_swap(u, [&](int other) { return capacity_[other] == capacity_[u]; }).index;
            work_ += costs_.work(u);
            unimproved = v < 0 ? unimproved + 1 : 0;
            if (v >= 0) swap(u, static_cast<int>(v));
        }
        return true;
    }

    const CommunicationGraph& nodes_;
    const Distances& distance_;
    const std::vector<int>& capacity_;
    Search& search_;
    std::vector<int> site_;
    std::vector<int> order_;
    SwapCosts costs_;
    std::vector<std::pair<int, int>> swaps_;
    Index work_ = 0;
    Index booked_ = 0;
};

}  // namespace

Solution swap_whole_nodes(const CommunicationGraph& nodes, const Distances& distance, const std::vector<int>& capacity,
                          Search& search) {
    return NodeSwapper(nodes, distance, capacity, search).run();
}

}  // namespace semigrid::detail
