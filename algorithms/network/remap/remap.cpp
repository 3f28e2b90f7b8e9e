#include <semigrid/algorithms/network/remap/remap.hpp>

#include <fmt/core.h>

#include <cmath>
#include <set>

#include <semigrid/algorithms/network/remap/detail/annealing.hpp>
#include <semigrid/algorithms/network/remap/detail/paper_remapping.hpp>
#include <semigrid/primitives/model/network_checks.hpp>
#include <semigrid/primitives/parallel/counters.hpp>
#include <semigrid/primitives/parallel/machine.hpp>

namespace semigrid {
namespace {

using detail::CommunicationGraph;
using detail::Search;
using detail::Solution;

/// The part of a job that can move: its nodes are the sites, and the ranks on them the items.
struct Movable {
    std::vector<int> nodes;
    std::vector<int> item_of_rank;
    std::vector<int> site_of_item;
    std::vector<CommunicationGraph::Pair> pairs;

    Movable(const Traffic& traffic, const Mapping& given) : item_of_rank(given.size(), -1) {
        std::set<int> communicating;
        for (const Flow& flow : traffic.flows) communicating.insert({given[flow.source], given[flow.destination]});
        nodes.assign(communicating.begin(), communicating.end());
        for (std::size_t rank = 0; rank < given.size(); ++rank) {
            if (!communicating.contains(given[rank])) continue;
            item_of_rank[rank] = static_cast<int>(site_of_item.size());
            site_of_item.push_back(
                static_cast<int>(std::lower_bound(nodes.begin(), nodes.end(), given[rank]) - nodes.begin()));
        }
        for (const Flow& flow : traffic.flows)
            pairs.push_back({item_of_rank[flow.source], item_of_rank[flow.destination], flow.bytes});
    }
};

/// Every rank makes its own, beside the `held_bytes` of tables that it has already. Collective.
detail::Distances distances_among(const Communicator& comm, const Topology& topology, const std::vector<int>& nodes,
                                  double held_bytes = 0) {
    require_memory(comm, held_bytes + detail::Distances::table_bytes(topology, nodes),
                   "the table of distances for remapping");
    std::optional<detail::Distances> distances;
    agree(comm, [&] { distances.emplace(topology, nodes); });
    return std::move(*distances);
}

class Remapper {
public:
    Remapper(const Communicator& comm, const Topology& topology, const Movable& job, const SearchBudget& budget,
             double started)
        : comm_(comm),
          topology_(topology),
          job_(job),
          budget_(budget),
          started_(started),
          distance_(distances_among(comm, topology, job.nodes)),
          graph_(static_cast<int>(job.site_of_item.size()), job.pairs),
          best_(job.site_of_item) {
        double bytes = 0;
        for (const auto& pair : job.pairs) bytes += static_cast<double>(pair.weight);
        if (bytes * distance_.bound() > 0x1p62) throw Error("the hop-bytes could pass the limit of 2^62");
        std::vector<int> ranks_at(job.nodes.size());
        for (const int site : best_) ++ranks_at[site];
        capacity_ = std::ranges::max(ranks_at);
        int full = 0;
        for (const int count : ranks_at) number_if_full_.push_back(count == capacity_ ? full++ : -1);
    }

    const std::vector<int>& best() const { return best_; }

    void anneal() {
        const double search_bytes =
            detail::searches_at_once(comm_, budget_) * detail::annealing_bytes(graph_.items(), distance_);
        require_memory(comm_, distance_bytes() + search_bytes, "annealing");
        // With one rank a node the second stage only polishes; with more, it also regroups.
        const bool shared = capacity_ > 1;
        const double coarse_share = shared ? 0.6 : 0.95;
        const detail::Cooling from_scratch{1, shared ? 0.15 : 0.08};
        const detail::Cooling refining{shared ? 0.25 : 0.08, 0.03};
        move_full_nodes(true, coarse_share,
                        [&](const CommunicationGraph& groups, const detail::Distances& distance, Search& search) {
                            return detail::anneal(groups, distance, search.permutation(groups.items()), from_scratch,
                                                  search);
                        });
        offer(searches(coarse_share, 1, [&](Search& search) {
                  return detail::anneal(graph_, distance_, best_, refining, search);
              }).places);
    }

    void memetic() { move_full_nodes(false, 1, detail::partitioned_memetic_search); }

    void move_selected(const std::set<int>& ranks, bool exact) {
        std::set<int> chosen;
        for (const int rank : ranks) {
            const int site = best_[job_.item_of_rank[rank]];
            if (number_if_full_[site] >= 0) chosen.insert(number_if_full_[site]);
        }
        const std::vector<int> selected(chosen.begin(), chosen.end());
        if (exact && std::pow(distance_.sites(), selected.size()) > 1e9) {
            throw Error(
                fmt::format("{} nodes have too many placements among {} for an exact search; select fewer routes, or "
                            "search at random",
                            selected.size(), distance_.sites()));
        }
        move_full_nodes(false, 1,
                        [&](const CommunicationGraph& groups, const detail::Distances& distance, Search& search) {
                            return exact ? detail::exact_search(groups, distance, selected, search)
                                         : detail::randomized_search(groups, distance, selected, search);
                        });
    }

private:
    double distance_bytes() const { return detail::Distances::table_bytes(topology_, job_.nodes); }

    Solution searches(double from, double to, const std::function<Solution(Search&)>& run) const {
        return detail::best_of_searches(comm_, budget_, started_, from, to, run);
    }

    void offer(std::vector<int> site) {
        if (graph_.cost(distance_, site) < graph_.cost(distance_, best_)) best_ = std::move(site);
    }

    /// Puts the items that are in a group into new ones, of the most closely connected. The others stay at -1.
    std::vector<int> regrouped(std::vector<int> group) const {
        int moving = 0;
        for (int& number : group) {
            if (number >= 0) number = moving++;
        }
        const std::vector<int> joined = graph_.of_groups(group, moving).groups_of(capacity_);
        for (int& number : group) {
            if (number >= 0) number = joined[number];
        }
        return group;
    }

    /// Lets `place` assign groups of ranks to the full nodes: the nodes' present ranks, or the most closely connected.
    template <class Place>
    void move_full_nodes(bool regroup, double share, Place place) {
        const std::vector<int>& number = number_if_full_;
        std::vector<int> sites;
        std::vector<int> nodes;
        for (int site = 0; site < distance_.sites(); ++site) {
            if (number[site] < 0) continue;
            sites.push_back(site);
            nodes.push_back(job_.nodes[site]);
        }
        std::vector<int> group;
        for (const int site : best_) group.push_back(number[site]);
        if (regroup) group = regrouped(std::move(group));
        const CommunicationGraph groups = graph_.of_groups(group, static_cast<int>(sites.size()));
        std::optional<detail::Distances> among_full;
        if (sites.size() < number.size()) among_full = distances_among(comm_, topology_, nodes, distance_bytes());
        const Solution placed = searches(
            0, share, [&](Search& search) { return place(groups, among_full ? *among_full : distance_, search); });
        std::vector<int> site = best_;
        for (std::size_t item = 0; item < site.size(); ++item) {
            if (group[item] < 0) continue;
            const int full_site = placed.places[group[item]];
            site[item] = sites[full_site];
        }
        offer(std::move(site));
    }

    const Communicator& comm_;
    const Topology& topology_;
    const Movable& job_;
    const SearchBudget& budget_;
    double started_;
    detail::Distances distance_;
    CommunicationGraph graph_;
    int capacity_ = 0;                 // the most ranks on one site
    std::vector<int> number_if_full_;  // 0, 1, 2, ... for the sites with that many, and -1 for the others
    std::vector<int> best_;
};

}  // namespace

Mapping remap(const Communicator& comm, const Topology& topology, const Traffic& traffic, const Mapping& given,
              const RemapOptions& options) {
    const double started = wall_seconds();
    require_placed(topology, traffic, given);
    require_sizes(traffic);
    const bool selective = options.method == RemapMethod::exact || options.method == RemapMethod::random;
    if (selective) require_flows(traffic, options.selected_flows);
    const Movable job(traffic, given);
    if (job.nodes.size() < 2) return given;
    Remapper remapper(comm, topology, job, options.budget, started);
    if (options.method == RemapMethod::anneal) {
        remapper.anneal();
    } else if (options.method == RemapMethod::memetic) {
        remapper.memetic();
    } else {
        std::set<int> ranks;
        for (const Index flow : options.selected_flows)
            ranks.insert({traffic.flows[flow].source, traffic.flows[flow].destination});
        remapper.move_selected(ranks, options.method == RemapMethod::exact);
    }
    Mapping mapping = given;
    for (std::size_t rank = 0; rank < mapping.size(); ++rank) {
        const int item = job.item_of_rank[rank];
        if (item < 0) continue;
        const int site = remapper.best()[item];
        mapping[rank] = job.nodes[site];
    }
    return mapping;
}

}  // namespace semigrid
