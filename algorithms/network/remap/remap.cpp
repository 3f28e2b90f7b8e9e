#include <semigrid/algorithms/network/remap/remap.hpp>

#include <fmt/format.h>

#include <cmath>
#include <numeric>
#include <set>

#include <semigrid/algorithms/network/remap/detail/annealing/annealing.hpp>
#include <semigrid/algorithms/network/remap/detail/annealing/node_swaps.hpp>
#include <semigrid/algorithms/network/remap/detail/bisection/nested_pairs.hpp>
#include <semigrid/algorithms/network/remap/detail/bisection/recursive_bisection.hpp>
#include <semigrid/algorithms/network/remap/detail/paper/paper_remapping.hpp>
#include <semigrid/primitives/model/network/checks.hpp>
#include <semigrid/primitives/parallel/counters.hpp>
#include <semigrid/primitives/parallel/grid.hpp>
#include <semigrid/primitives/parallel/machine.hpp>
#include <semigrid/primitives/parallel/shares.hpp>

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
    std::vector<int> capacity;  // each site's number of items
    CommunicationGraph graph;
    double bytes = 0;

    /// `comm` are the ranks among which the flows are shared. Collective over them.
    Movable(const Communicator& comm, const Topology& topology, const Traffic& share, const Mapping& given)
        : item_of_rank(given.size(), -1) {
        std::vector<bool> communicates(static_cast<std::size_t>(topology.nodes));
        for (const Flow& flow : share.flows)
            communicates[given[flow.source]] = communicates[given[flow.destination]] = true;
        for (int node = 0; node < topology.nodes; ++node) {
            if (communicates[node]) nodes.push_back(node);
        }
        nodes = join_shares(comm, std::move(nodes));
        std::ranges::sort(nodes);
        nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
        capacity.resize(nodes.size());
        for (std::size_t rank = 0; rank < given.size(); ++rank) {
            const auto site = std::ranges::lower_bound(nodes, given[rank]);
            if (site == nodes.end() || *site != given[rank]) continue;
            item_of_rank[rank] = static_cast<int>(site_of_item.size());
            site_of_item.push_back(static_cast<int>(site - nodes.begin()));
            ++capacity[site_of_item.back()];
        }
        std::vector<CommunicationGraph::Pair> pairs;
        pairs.reserve(share.flows.size());
        for (const Flow& flow : share.flows)
            pairs.push_back({item_of_rank[flow.source], item_of_rank[flow.destination], flow.bytes});
        pairs = join_shares(comm, std::move(pairs));
        for (const auto& pair : pairs) bytes += static_cast<double>(pair.weight);
        if (bytes > 0x1p62) throw Error("the sizes add up to more than the limit of 2^62 bytes");
        graph = {static_cast<int>(site_of_item.size()), pairs};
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
    Remapper(const Communicator& comm, const Topology& topology, const Movable& job, const RemapOptions& options,
             double started)
        : comm_(comm),
          topology_(topology),
          job_(job),
          budget_(options.budget),
          tell_best_(options.best_so_far),
          started_(started),
          distance_(distances_among(comm, topology, job.nodes)),
          graph_(job.graph),
          capacity_(std::ranges::max(job.capacity)),
          best_(job.site_of_item) {
        if (job.bytes * distance_.bound() > 0x1p62) throw Error("the hop-bytes could pass the limit of 2^62");
        least_cost_ = graph_.cost(distance_, best_);
        agree(comm_, [&] { tell_best_(least_cost_); });
        int full = 0;
        for (const int count : job.capacity) number_if_full_.push_back(count == capacity_ ? full++ : -1);
    }

    const std::vector<int>& best() const { return best_; }

    /// Each stage takes a share of the budget that is left, and starts from the best placement so far.
    void anneal() {
        constexpr double bisection_bytes_an_edge = 4 * sizeof(CommunicationGraph::Edge);
        const double search_bytes = std::max(detail::annealing_bytes(graph_.items(), distance_),
                                             bisection_bytes_an_edge * static_cast<double>(graph_.edge_count()));
        require_memory(comm_, distance_bytes() + detail::searches_at_once(comm_, budget_) * search_bytes, "annealing");
        offer(bisected(0.07));
        try_given_nodes();
        if (capacity_ == 1) {
            anneal_single_ranks();
        } else {
            anneal_shared_nodes();
        }
        offer(with_nodes_swapped(best_, 1));
    }

    void memetic() { offer(with_full_nodes_moved(best_, 1, detail::partitioned_memetic_search)); }

    void move_selected(const std::vector<int>& ranks, bool exact) {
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
        offer(with_full_nodes_moved(
            best_, 1, [&](const CommunicationGraph& groups, const detail::Distances& distance, Search& search) {
                return exact ? detail::exact_search(groups, distance, selected, search)
                             : detail::randomized_search(groups, distance, selected, search);
            }));
    }

private:
    using Sites = std::vector<int>;  // of each item

    static constexpr detail::Cooling melting{0.12, 0.004};     // forgets the start
    static constexpr detail::Cooling reshaping{0.05, 0.003};   // keeps its outline
    static constexpr detail::Cooling regrouping{0.06, 0.002};  // the same, for one long round
    static constexpr detail::Cooling polishing{0.003, 0.001};

    // Shares of the budget that is left.
    static constexpr double a_trial = 0.02;
    static constexpr double most_of_the_rest = 0.8;
    static constexpr double all_but_the_swaps = 0.985;

    double distance_bytes() const { return detail::Distances::table_bytes(topology_, job_.nodes); }

    /// Gives the searches this share of what is left of the budget.
    Solution searches(double share, const std::function<Solution(Search&)>& run) {
        if (!budget_.steps) spent_ = std::min((wall_seconds() - started_) / std::max(budget_.seconds, 1e-9), 0.999);
        const double from = std::exchange(spent_, spent_ + share * (1 - spent_));
        return detail::best_of_searches(comm_, budget_, started_, from, spent_, run);
    }

    /// Several short rounds do better than one long one, which may set into a poor outline. The second melts, in case
    /// bisection's outline is the poor one.
    void anneal_single_ranks() {
        constexpr std::array rounds{reshaping, melting, reshaping, reshaping, reshaping, reshaping, reshaping};
        constexpr double kept_for_polishing = 0.3;  // in rounds, which get equal times
        for (double rounds_left = rounds.size() + kept_for_polishing; const detail::Cooling& cooling : rounds) {
            if (has_time()) offer(with_ranks_annealed(cooling, 1 / rounds_left--));
        }
        if (has_time()) offer(with_ranks_annealed(polishing, most_of_the_rest));
    }

    /// Where moving single ranks gains nothing, the nodes' boxes are right, and the time goes to placing those.
    void anneal_shared_nodes() {
        if (has_time()) offer(with_nodes_annealed(best_, reshaping, a_trial));
        const Index before = least_cost_;
        if (has_time()) offer(with_ranks_annealed(polishing, a_trial));
        const bool has_good_boxes = before - least_cost_ < before / 500;
        if (has_good_boxes) {
            constexpr double a_round = 0.18;
            for (const detail::Cooling& cooling : {melting, melting, reshaping, melting, melting, reshaping}) {
                if (has_time()) offer(with_nodes_annealed(best_, cooling, a_round));
            }
        } else if (suits_a_fresh_start() && has_time()) {
            return anneal_afresh();
        }
        if (has_time()) offer(with_ranks_annealed(regrouping, all_but_the_swaps));
    }

    bool suits_a_fresh_start() const {
        constexpr int few_ranks = 4;
        const bool has_long =
            budget_.steps ? *budget_.steps > Index{20000} * graph_.items() : budget_.seconds > 0.003 * graph_.items();
        return capacity_ <= few_ranks && distance_.is_lattice() && has_long;
    }

    /// Given long, small groups that cool slowly from a melt find a better outline on a lattice than bisection does.
    /// That shows only once their ranks are annealed too, so this goes on from its own result even if that is not the
    /// best.
    void anneal_afresh() {
        constexpr auto by_temperature = detail::Cooling::Measure::temperature;
        const Sites site = with_nodes_annealed(in_close_groups(), {1, 0.15, by_temperature}, 0.6);
        const auto anneal_ranks = [&](Search& search) {
            return detail::anneal(graph_, distance_, site, {0.25, 0.03, by_temperature}, search);
        };
        offer(searches(0.99, anneal_ranks).places);
    }

    /// The best placement, with the ranks of the full nodes put anew into groups of the most closely connected.
    Sites in_close_groups() const {
        std::vector<int> moving(best_.size(), -1);
        int count = 0;
        for (std::size_t item = 0; item < best_.size(); ++item) {
            if (number_if_full_[best_[item]] >= 0) moving[item] = count++;
        }
        const std::vector<int> group = graph_.of_groups(moving, count).groups_of(capacity_);
        const std::vector<int> sites = full_sites();
        Sites site = best_;
        for (std::size_t item = 0; item < site.size(); ++item) {
            if (moving[item] >= 0) site[item] = sites[group[moving[item]]];
        }
        return site;
    }

    std::vector<int> full_sites() const {
        std::vector<int> sites;
        for (int site = 0; site < distance_.sites(); ++site) {
            if (number_if_full_[site] >= 0) sites.push_back(site);
        }
        return sites;
    }

    bool has_time() const {
        return budget_.steps || !comm_.all_reduce<Or>(wall_seconds() - started_ >= budget_.seconds);
    }

    /// Keeps it, and says so, if it is the best so far.
    bool offer(Sites site) {
        const Index cost = graph_.cost(distance_, site);
        if (cost >= least_cost_) return false;
        least_cost_ = cost;
        best_ = std::move(site);
        agree(comm_, [&] { tell_best_(least_cost_); });
        return true;
    }

    Sites bisected(double share) {
        CommunicationGraph skeleton;
        agree(comm_, [&] { skeleton = detail::skeleton_of(graph_); });
        const auto bisect = [&](Search& search) {
            return detail::place_by_bisection(graph_, skeleton, distance_, job_.capacity, search);
        };
        return searches(share, bisect).places;
    }

    /// The ranks may be well grouped as they are, and only their nodes badly placed.
    void try_given_nodes() {
        const Sites& given = job_.site_of_item;
        const Index between_nodes = graph_.cut(given);
        const bool cannot_win = between_nodes * std::max(1, distance_.apart()) >= least_cost_;
        if (cannot_win) return;
        const bool is_well_grouped = capacity_ > 1 && between_nodes - between_nodes / 10 <= graph_.cut(best_);
        offer(with_nodes_swapped(given, 0.01));
        if (is_well_grouped && has_time()) offer(with_nodes_swapped(with_nodes_annealed(given, melting, 0.04), 0.01));
    }

    Sites with_ranks_annealed(detail::Cooling cooling, double share) {
        return searches(share,
                        [&](Search& search) { return detail::anneal(graph_, distance_, best_, cooling, search); })
            .places;
    }

    Sites with_nodes_annealed(const Sites& start, detail::Cooling cooling, double share) {
        return with_full_nodes_moved(
            start, share, [&](const CommunicationGraph& groups, const detail::Distances& distance, Search& search) {
                Sites site(static_cast<std::size_t>(groups.items()));
                std::iota(site.begin(), site.end(), 0);
                return detail::anneal(groups, distance, std::move(site), cooling, search);
            });
    }

    Sites with_nodes_swapped(Sites site, double share) {
        const CommunicationGraph nodes = graph_.of_groups(site, distance_.sites());
        const Solution swapped = searches(
            share, [&](Search& search) { return detail::swap_whole_nodes(nodes, distance_, job_.capacity, search); });
        for (int& at : site) at = swapped.places[at];
        return site;
    }

    /// Lets `place` move the ranks of each full node, together, to another full node.
    template <class Place>
    Sites with_full_nodes_moved(Sites site_of_item, double share, Place place) {
        const std::vector<int>& number = number_if_full_;
        const std::vector<int> sites = full_sites();
        std::vector<int> nodes = sites;
        for (int& site : nodes) site = job_.nodes[site];
        std::vector<int> group;
        for (const int site : site_of_item) group.push_back(number[site]);
        const CommunicationGraph groups = graph_.of_groups(group, static_cast<int>(sites.size()));
        std::optional<detail::Distances> among_full;
        if (sites.size() < number.size()) among_full = distances_among(comm_, topology_, nodes, distance_bytes());
        const Solution placed = searches(
            share, [&](Search& search) { return place(groups, among_full ? *among_full : distance_, search); });
        for (std::size_t item = 0; item < group.size(); ++item) {
            if (group[item] >= 0) site_of_item[item] = sites[placed.places[group[item]]];
        }
        return site_of_item;
    }

    const Communicator& comm_;
    const Topology& topology_;
    const Movable& job_;
    const SearchBudget& budget_;
    const std::function<void(Index)>& tell_best_;
    double started_;
    detail::Distances distance_;
    const CommunicationGraph& graph_;
    int capacity_;                     // the most ranks on one site
    std::vector<int> number_if_full_;  // 0, 1, 2, ... for the sites with that many, and -1 for the others
    std::vector<int> best_;
    Index least_cost_ = 0;
    double spent_ = 0;  // of the budget
};

}  // namespace

Mapping remap(const Communicator& comm, const Topology& topology, const Traffic& traffic, const Mapping& given,
              const RemapOptions& options) {
    const double started = wall_seconds();
    const bool selective = options.method == RemapMethod::exact || options.method == RemapMethod::random;
    agree(comm, [&] {
        require_placed(topology, traffic, given);
        require_sizes(traffic);
        if (selective) require_flows(traffic, options.selected_flows);
    });
    const Movable job(comm, topology, traffic, given);
    if (job.nodes.size() < 2 || options.budget.steps == 0) return given;
    Remapper remapper(comm, topology, job, options, started);
    if (options.method == RemapMethod::anneal) {
        remapper.anneal();
    } else if (options.method == RemapMethod::memetic) {
        remapper.memetic();
    } else {
        std::vector<int> ranks;
        for (const Index flow : options.selected_flows)
            ranks.insert(ranks.end(), {traffic.flows[flow].source, traffic.flows[flow].destination});
        remapper.move_selected(join_shares(comm, ranks), options.method == RemapMethod::exact);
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
