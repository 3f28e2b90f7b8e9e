#include <semigrid/algorithms/network/remap/detail/bisection/bisection.hpp>

#include <array>
#include <numeric>

namespace semigrid::detail {
namespace {

/// A vertex stands for `size` items.
struct BisectionLevel {
    const CommunicationGraph& graph;
    const std::vector<double>& lean;
    const std::vector<int>& code;
    std::vector<int> size;
    int size_of_side_0;
};

/// Moves vertices across the cut one at a time, uphill too, and goes back to the best state that it passed.
class CutRefiner {
public:
    CutRefiner(const BisectionLevel& level, std::vector<std::uint8_t> side)
        : level_(level),
          side_(std::move(side)),
          gain_(side_.size()),
          cut_edges_(side_.size()),
          stamp_(side_.size()),
          tolerance_(std::ranges::max(level.size) - 1),
          excess_(-level.size_of_side_0) {
        for (int v = 0; v < level.graph.items(); ++v) {
            gain_[v] = side_[v] == 1 ? level.lean[v] : -level.lean[v];
            cost_ += side_[v] * level.lean[v];
            excess_ += side_[v] == 0 ? level.size[v] : 0;
            for (const auto& edge : level.graph.edges(v)) {
                const auto weight = static_cast<double>(edge.weight);
                const bool is_cut = side_[edge.item] != side_[v];
                gain_[v] += is_cut ? weight : -weight;
                cut_edges_[v] += is_cut ? 1 : 0;
                cost_ += is_cut ? weight / 2 : 0;
            }
        }
    }

    Bisection refined(const Search& search) && {
        constexpr int most_passes = 8;
        for (int pass = 0; pass < most_passes && (imbalance() > 0 || !search.is_overdue()) && improve(); ++pass) {
        }
        return {cost_, std::move(side_)};
    }

private:
    /// Among equal gains the latest comes first, so that moves follow each other along a flat stretch.
    struct Candidate {
        double gain;
        int stamp;
        int vertex;
        bool operator<(const Candidate& other) const {
            return std::tie(gain, stamp) < std::tie(other.gain, other.stamp);
        }
    };

    static constexpr int locked = -1;

    int imbalance() const { return std::max(0, std::abs(excess_) - tolerance_); }

    void enqueue(int v) {
        std::vector<Candidate>& heap = heaps_[side_[v]];
        heap.push_back({gain_[v], stamp_[v] = ++clock_, v});
        std::push_heap(heap.begin(), heap.end());
    }

    const Candidate* best_on(int side) {
        std::vector<Candidate>& heap = heaps_[side];
        while (!heap.empty() && heap.front().stamp != stamp_[heap.front().vertex]) {
            std::pop_heap(heap.begin(), heap.end());
            heap.pop_back();
        }
        return heap.empty() ? nullptr : &heap.front();
    }

    /// From the fuller side, or -1.
    int next_move() {
        int from = excess_ > 0 ? 0 : 1;
        if (excess_ == 0 && best_on(0) != nullptr && (best_on(1) == nullptr || *best_on(1) < *best_on(0))) from = 0;
        if (best_on(from) == nullptr && imbalance() > 0) {  // the cut has run out, as between components
            for (int v = 0; v < level_.graph.items(); ++v) {
                if (side_[v] == from && stamp_[v] != locked) enqueue(v);
            }
        }
        const Candidate* const best = best_on(from);
        return best != nullptr ? best->vertex : -1;
    }

    void move(int v, bool enqueues) {
        cost_ -= gain_[v];
        gain_[v] = -gain_[v];
        excess_ += side_[v] == 0 ? -level_.size[v] : level_.size[v];
        side_[v] ^= 1;
        cut_edges_[v] = static_cast<int>(level_.graph.edges(v).size()) - cut_edges_[v];
        for (const auto& edge : level_.graph.edges(v)) {
            const int change = side_[edge.item] != side_[v] ? 1 : -1;
            gain_[edge.item] += 2.0 * change * static_cast<double>(edge.weight);
            cut_edges_[edge.item] += change;
            if (enqueues && stamp_[edge.item] != locked) enqueue(edge.item);
        }
    }

    bool improve() {
        heaps_[0].clear();
        heaps_[1].clear();
        std::ranges::fill(stamp_, 0);
        clock_ = 0;
        for (int v = 0; v < level_.graph.items(); ++v) {
            if (cut_edges_[v] > 0 || gain_[v] >= 0) enqueue(v);
        }
        const auto most_fruitless_moves = static_cast<std::size_t>(std::clamp(clock_ / 2, 16, 2000));
        std::pair best(imbalance(), cost_);
        std::vector<int> since_best;
        bool has_improved = false;
        for (int v = next_move(); v >= 0 && since_best.size() < most_fruitless_moves; v = next_move()) {
            stamp_[v] = locked;
            move(v, true);
            since_best.push_back(v);
            const double rounding = 1e-9 * std::abs(best.second);
            if (std::pair(imbalance(), cost_ + rounding) >= best) continue;
            best = {imbalance(), cost_};
            since_best.clear();
            has_improved = true;
        }
        for (const int v : since_best) move(v, false);
        return has_improved;
    }

    const BisectionLevel& level_;
    std::vector<std::uint8_t> side_;
    std::vector<double> gain_;  // of moving each vertex
    std::vector<int> cut_edges_;
    std::vector<int> stamp_;  // of each vertex's valid entry in a heap
    std::array<std::vector<Candidate>, 2> heaps_;
    int clock_ = 0;
    int tolerance_;
    int excess_;  // of side 0
    double cost_ = 0;
};

/// Grows a side from a random vertex, a few times: the refiner does that by itself as it restores the balance.
Bisection grown_bisection(const BisectionLevel& level, Search& search) {
    const int tries = std::clamp(level.graph.items() / 2, 2, 6);
    Bisection best{std::numeric_limits<double>::infinity(), {}};
    for (int k = 0; k < tries && (k == 0 || !search.is_overdue()); ++k) {
        std::vector<std::uint8_t> side(level.size.size(), k % 2);
        side[search.below(side.size())] ^= 1;
        Bisection grown = CutRefiner(level, std::move(side)).refined(search);
        if (grown.cost < best.cost) best = std::move(grown);
    }
    return best;
}

/// Starts from the vertices in their order. On a grid that is the cut that all domains agree on, where several are as
/// good.
Bisection halves_by_code(const BisectionLevel& level, int first_side, const Search& search) {
    const int total = std::accumulate(level.size.begin(), level.size.end(), 0);
    int room = first_side == 0 ? level.size_of_side_0 : total - level.size_of_side_0;
    std::vector<std::uint8_t> side;
    for (const int size : level.size) {
        side.push_back(room > 0 ? first_side : 1 - first_side);
        room -= size;
    }
    return CutRefiner(level, std::move(side)).refined(search);
}

/// Each vertex's group, numbered in the vertices' order.
std::vector<int> groups_by_code(const std::vector<int>& code, int dropped_bits) {
    std::vector<int> group(code.size());
    for (std::size_t v = 1; v < code.size(); ++v)
        group[v] = group[v - 1] + (code[v] >> dropped_bits != code[v - 1] >> dropped_bits ? 1 : 0);
    return group;
}

std::vector<int> groups_by_heavy_edges(const BisectionLevel& level, Search& search) {
    const int largest = std::max(2, std::accumulate(level.size.begin(), level.size.end(), 0) / 12);
    std::vector<int> mate(level.size.size(), -1);
    int waiting = -1;  // a vertex without edges, for the next such
    for (const int v : search.permutation(level.graph.items())) {
        if (mate[v] >= 0) continue;
        int best = v;
        double best_rating = 0;
        for (const auto& edge : level.graph.edges(v)) {
            if (mate[edge.item] >= 0 || level.size[v] + level.size[edge.item] > largest) continue;
            const double noise = 1 + 1e-4 * search.below(256);
            const double rating = noise * static_cast<double>(edge.weight) / level.size[edge.item];
            if (rating > best_rating) std::tie(best_rating, best) = std::pair(rating, edge.item);
        }
        if (level.graph.edges(v).empty() && 2 * level.size[v] <= largest) {
            if (waiting >= 0) best = waiting;
            waiting = waiting >= 0 ? -1 : v;
        }
        mate[v] = best;
        mate[best] = v;
    }
    std::vector<int> group(mate.size());
    for (int v = 0, count = 0; v < level.graph.items(); ++v) group[v] = mate[v] < v ? group[mate[v]] : count++;
    return group;
}

Bisection bisect_level(const BisectionLevel& level, Coarsening coarsening, Search& search) {
    constexpr int coarsest = 32;
    const int vertices = level.graph.items();
    if (vertices <= coarsest) {
        Bisection best = grown_bisection(level, search);
        for (const int first_side : {1, 0}) {
            if (coarsening != Coarsening::by_code) break;
            Bisection other = halves_by_code(level, first_side, search);
            if (other.cost <= best.cost + 1e-9 * std::abs(best.cost)) best = std::move(other);
        }
        return best;
    }
    const auto shrinks = [&](const std::vector<int>& group) { return std::ranges::max(group) < 0.9 * vertices; };
    int dropped_bits = 0;
    std::vector<int> group;
    if (coarsening == Coarsening::by_heavy_edges) group = groups_by_heavy_edges(level, search);
    if (coarsening == Coarsening::by_code) {
        while (group.empty() || !shrinks(group)) group = groups_by_code(level.code, ++dropped_bits);
    }
    if (!shrinks(group)) return grown_bisection(level, search);

    const int groups = std::ranges::max(group) + 1;
    const CommunicationGraph graph = level.graph.of_groups(group, groups);
    std::vector<double> lean(groups);
    std::vector<int> code(groups);
    BisectionLevel coarser{graph, lean, code, std::vector<int>(groups), level.size_of_side_0};
    for (int v = 0; v < vertices; ++v) {
        lean[group[v]] += level.lean[v];
        code[group[v]] = level.code[v] >> dropped_bits;
        coarser.size[group[v]] += level.size[v];
    }
    const Bisection coarse = bisect_level(coarser, coarsening, search);
    std::vector<std::uint8_t> side(group.size());
    for (int v = 0; v < vertices; ++v) side[v] = coarse.side[group[v]];
    return CutRefiner(level, std::move(side)).refined(search);
}

}  // namespace

Bisection bisect(const BisectionProblem& problem, Coarsening coarsening, Search& search) {
    return bisect_level(
        {problem.graph, problem.lean, problem.code, std::vector(problem.code.size(), 1), problem.size_of_side_0},
        coarsening, search);
}

}  // namespace semigrid::detail
