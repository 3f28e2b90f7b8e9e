#include <semigrid/algorithms/network/remap/detail/bisection/recursive_bisection.hpp>

#include <array>
#include <bit>
#include <memory>
#include <numeric>
#include <queue>

#include <semigrid/algorithms/network/remap/detail/bisection/bisection.hpp>
#include <semigrid/algorithms/network/remap/detail/bisection/nested_pairs.hpp>
#include <semigrid/algorithms/network/remap/detail/bisection/site_hierarchy.hpp>

namespace semigrid::detail {
namespace {

/// One descent of the hierarchy. The graph's items are boxes of equally many ranks, in the order of their codes.
class DualBisection {
public:
    DualBisection(const CommunicationGraph& graph, const std::vector<int>& code, const SiteHierarchy& machine,
                  const std::vector<int>& capacity, int tries, Search& search)
        : graph_(graph),
          code_(code),
          machine_(machine),
          capacity_(capacity),
          tries_(tries),
          search_(search),
          domain_of_(code.size()),
          local_(code.size()),
          items_in_(static_cast<std::size_t>(machine.domains())),
          tie_to_split_(items_in_.size()),
          lean_towards_(items_in_.size(), {0, -1}) {
        items_in_[0].resize(code.size());
        std::iota(items_in_[0].begin(), items_in_[0].end(), 0);
    }

    /// Each item's site. Once the share `deadline` of the search's budget is spent, or all the time, the rest is dealt
    /// out by code.
    std::vector<int> run(double deadline) {
        for (int first = 0, end = 1; first < end;) {
            const int next_end = split_level(first, end, deadline);
            first = std::exchange(end, next_end);
        }
        std::vector<int> site = domain_of_;
        for (int& domain : site) domain = machine_.sites(domain).front();
        return site;
    }

private:
    /// The domain that is most tied to those already split goes next, so that their cuts line up. Gives the end of the
    /// next level's domains.
    int split_level(int first, int end, double deadline) {
        int next_end = end;
        std::priority_queue<std::pair<Index, int>> waiting;
        for (int domain = first; domain < end; ++domain) waiting.emplace(0, domain);
        while (!waiting.empty()) {
            const int domain = waiting.top().second;
            waiting.pop();
            if (machine_.first_half(domain) < 0 || items_in_[domain].empty()) continue;
            next_end = std::max(next_end, machine_.first_half(domain) + 2);
            neighbours_.clear();
            split(domain, search_.spend(0) < deadline && !search_.is_overdue());
            for (const int other : neighbours_) {
                if (other >= first && other < end) waiting.emplace(tie_to_split_[other], other);
            }
        }
        return next_end;
    }

    void split(int domain, bool has_time) {
        const int half = machine_.first_half(domain);
        int first_size = 0;
        for (const int site : machine_.sites(half)) first_size += capacity_[site];
        const std::vector<int> items = std::exchange(items_in_[domain], {});
        std::vector<std::uint8_t> side(items.size(), 1);
        std::fill_n(side.begin(), first_size, 0);
        if (has_time) side = best_bisection(problem_of(domain, items, first_size));
        for (std::size_t k = 0; k < items.size(); ++k) {
            domain_of_[items[k]] = half + side[k];
            items_in_[half + side[k]].push_back(items[k]);
        }
    }

    /// What a unit of traffic to `other` costs more from the second half of `domain` than from the first, in units of
    /// the traffic between the halves.
    double lean_towards(int other, int domain) {
        Indexed<double>& known = lean_towards_[other];
        if (known.index == domain) return known.value;
        const int half = machine_.first_half(domain);
        const double farther = machine_.distance(half + 1, other) - machine_.distance(half, other);
        known = {farther / machine_.distance(half, half + 1), domain};
        neighbours_.push_back(other);
        return known.value;
    }

    BisectionProblem problem_of(int domain, const std::vector<int>& items, int first_size) {
        BisectionProblem problem{{}, std::vector<double>(items.size()), {}, first_size};
        for (std::size_t k = 0; k < items.size(); ++k) local_[items[k]] = static_cast<int>(k);
        std::vector<CommunicationGraph::Edge> inside;
        for (const int item : items) {
            inside.clear();
            for (const auto& edge : graph_.edges(item)) {
                if (const int other = domain_of_[edge.item]; other == domain) {
                    inside.push_back({local_[edge.item], edge.weight});
                } else {
                    problem.lean[local_[item]] += static_cast<double>(edge.weight) * lean_towards(other, domain);
                    tie_to_split_[other] += edge.weight;
                }
            }
            problem.graph.add_item(inside);
            problem.code.push_back(code_[item]);
        }
        return problem;
    }

    /// Of equally good ones, that by code stays, which lines up with the other domains'.
    std::vector<std::uint8_t> best_bisection(const BisectionProblem& problem) {
        Bisection best = bisect(problem, Coarsening::by_code, search_);
        for (int k = 1; k < tries_ && !search_.is_overdue(); ++k) {
            Bisection other = bisect(problem, Coarsening::by_heavy_edges, search_);
            if (other.cost < best.cost - 1e-9 * std::abs(best.cost)) best = std::move(other);
        }
        search_.spend(tries_ * static_cast<Index>(problem.graph.edge_count() + problem.code.size()));
        return std::move(best.side);
    }

    const CommunicationGraph& graph_;
    const std::vector<int>& code_;
    const SiteHierarchy& machine_;
    const std::vector<int>& capacity_;
    int tries_;  // of each bisection
    Search& search_;
    std::vector<int> domain_of_;
    std::vector<int> local_;  // each item's number within its domain
    std::vector<std::vector<int>> items_in_;
    std::vector<Index> tie_to_split_;
    std::vector<Indexed<double>> lean_towards_;  // with the domain that it was worked out for
    std::vector<int> neighbours_;                // of the domain being split
};

/// The ranks in boxes of 2^bits, which stay together.
struct Boxes {
    std::vector<int> code;
    std::vector<int> box_of_item;
    std::vector<int> capacity;
    CommunicationGraph graph;
    CommunicationGraph skeleton;

    Boxes(const CommunicationGraph& items, const CommunicationGraph& item_skeleton, const std::vector<int>& item_code,
          std::vector<int> item_capacity, int bits)
        : box_of_item(item_code), capacity(std::move(item_capacity)) {
        std::vector<int> number((std::ranges::max(item_code) >> bits) + 1, -1);
        for (const int of_item : item_code) number[of_item >> bits] = 0;
        for (int k = 0; k < std::ssize(number); ++k) {
            if (number[k] < 0) continue;
            number[k] = static_cast<int>(code.size());
            code.push_back(k);
        }
        for (int& box : box_of_item) box = number[box >> bits];
        for (int& room : capacity) room >>= bits;
        graph = items.of_groups(box_of_item, static_cast<int>(code.size()));
        skeleton = item_skeleton.of_groups(box_of_item, graph.items());
    }
};

/// Keeps the best placement of any descent.
class Descents {
public:
    Descents(const Distances& distance, Search& search) : distance_(distance), search_(search) {}

    const Solution& best() const { return best_; }

    /// Places the boxes by bisecting `guide`, which is their graph or their skeleton. Gives the traffic between sites.
    Index run(const Boxes& boxes, const CommunicationGraph& guide, int tries, double deadline) {
        if (!machine_ || distance_.is_lattice()) machine_ = std::make_unique<SiteHierarchy>(distance_, search_);
        const std::vector<int> site =
            DualBisection(guide, boxes.code, *machine_, boxes.capacity, tries, search_).run(deadline);
        if (const auto cost = static_cast<double>(boxes.graph.cost(distance_, site)); cost < best_.cost) {
            best_ = {cost, boxes.box_of_item};
            for (int& box : best_.places) box = site[box];
        }
        return boxes.graph.cut(site);
    }

private:
    const Distances& distance_;
    Search& search_;
    std::unique_ptr<SiteHierarchy> machine_;
    Solution best_{std::numeric_limits<double>::infinity(), {}};
};

}  // namespace

Solution place_by_bisection(const CommunicationGraph& graph, const CommunicationGraph& skeleton,
                            const Distances& distance, const std::vector<int>& capacity, Search& search) {
    // Deadlines are in shares of the search's budget. A descent that is cut short is worth little, so they are late.
    constexpr double finer_deadline = 4;
    constexpr double repeat_deadline = 1.5;
    constexpr int most_tries = 4;
    constexpr std::size_t most_repeats = 199;
    Descents descents(distance, search);

    int common_divisor = 0;
    for (const int room : capacity) common_divisor = std::gcd(common_divisor, room);
    int bits = std::countr_zero(static_cast<unsigned>(common_divisor));
    const std::vector<int> code = nested_pair_codes(skeleton, search);
    Boxes boxes(graph, skeleton, code, capacity, bits);

    // A stencil's diagonals make one of two equal cuts look better, and so twist it on a lattice. Its skeleton has
    // none.
    const auto first_descent = [&](const CommunicationGraph& guide) {
        const bool is_small = guide.edge_count() < 1 << 16;
        const bool is_large = guide.edge_count() > 1 << 21;
        return descents.run(boxes, guide, is_small ? most_tries : 1,
                            is_large ? 2 * finer_deadline : std::numeric_limits<double>::infinity());
    };
    const bool has_diagonals = boxes.skeleton.edge_count() < boxes.graph.edge_count();
    Index cut = first_descent(boxes.skeleton);
    if (has_diagonals && !search.is_overdue()) cut = std::min(cut, first_descent(boxes.graph));

    // Large boxes are quick, and right for a regular graph. Smaller ones follow for as long as they cut less.
    while (bits > 0 && search.spend(0) < finer_deadline) {
        const int fewer_bits = bits > 4 ? bits - 3 : 0;
        Boxes finer(graph, skeleton, code, capacity, fewer_bits);
        const Index finer_cut = descents.run(finer, finer.graph, 2, finer_deadline);
        if (finer_cut >= cut) break;
        std::tie(cut, bits, boxes) = std::tuple(finer_cut, fewer_bits, std::move(finer));
    }
    // A lattice has many ways to turn the boxes, and an irregular graph many cuts that are nearly the least.
    struct Repeat {
        bool renews_boxes;
        CommunicationGraph Boxes::*guide;
        int tries;
    };
    constexpr Repeat thorough{false, &Boxes::graph, most_tries};
    constexpr Repeat quick{false, &Boxes::graph, 1};
    constexpr Repeat by_skeleton{false, &Boxes::skeleton, 1};
    constexpr Repeat with_new_boxes{true, &Boxes::graph, 1};
    constexpr std::array cycle{thorough, by_skeleton, thorough, quick, thorough, with_new_boxes};
    for (std::size_t round = 0; round < most_repeats && search.spend(0) < 1; ++round) {
        const Repeat& repeat = cycle[round % cycle.size()];
        if (repeat.renews_boxes) boxes = Boxes(graph, skeleton, nested_pair_codes(skeleton, search), capacity, bits);
        descents.run(boxes, boxes.*repeat.guide, repeat.tries, repeat_deadline);
    }
    return descents.best();
}

}  // namespace semigrid::detail
