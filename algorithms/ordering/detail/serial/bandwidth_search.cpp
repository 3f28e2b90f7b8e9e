// The node centroid method with hill climbing (Lim, Rodrigues and Xiao, 2004) finds the best of many starts. With work
// to spare, those are then annealed. A *critical* vertex is
// one with an edge as long as the bandwidth.
#include <numeric>

#include <semigrid/algorithms/ordering/detail/serial/band_annealing.hpp>
#include <semigrid/algorithms/ordering/detail/serial/fiedler.hpp>
#include <semigrid/algorithms/ordering/detail/serial/searches.hpp>

namespace semigrid::detail {
namespace {

class Band {
public:
    Band(const Lists& graph, const Order& order, Trial& trial)
        : graph_(graph), trial_(trial), order_(order), position_(positions_in(order)), spans_(order.size()) {
        measure();
    }

    const Order& order() const { return order_; }

    /// The bandwidth, and the number of critical vertices.
    std::pair<Index, Index> cost() const { return {bandwidth_, critical_.size()}; }

    /// Each vertex moves to the mean of its own position and those of its neighbours that are over `share` of the
    /// bandwidth away. They all move at once, and are then numbered in their new order.
    void move_to_centroids(double share) {
        const auto far = static_cast<Slot>(std::ceil(share * bandwidth_));
        const Slot vertices = graph_.count();
        constexpr Index parts = 4;  // of a position, which the new places are rounded to
        std::vector<Slot> place(vertices);
        std::vector<Slot> starts(parts * vertices + 1);
        for (Slot vertex = 0; vertex < vertices; ++vertex) {
            const Slot own = position_[vertex];
            Index sum = own;
            Index count = 1;
            if (reach(spans_[vertex], own) >= far) {
                for (const Slot other : graph_[vertex]) {
                    const bool pulls = std::abs(position_[other] - own) >= far;
                    sum += pulls ? position_[other] : 0;
                    count += pulls ? 1 : 0;
                }
                trial_.work += 10 + std::ssize(graph_[vertex]);
            }
            place[vertex] = static_cast<Slot>(count == 1 ? parts * own : parts * sum / count);
            ++starts[place[vertex] + 1];
        }
        std::partial_sum(starts.begin(), starts.end(), starts.begin());
        for (const Slot vertex : order_) position_[vertex] = starts[place[vertex]]++;
        order_ = positions_in(position_);
        trial_.work += 12 * Index{vertices};
        measure();
    }

    /// Swaps critical vertices with others, where both then have only shorter edges, for as long as any can be.
    void swap_critical_vertices(Index until) {
        for (bool swapped = true; swapped && trial_.has_work_until(until);) {
            swapped = false;
            for (const Slot vertex : critical_)
                swapped |= reach(spans_[vertex], position_[vertex]) == bandwidth_ && shorten(vertex);
            std::erase_if(critical_,
                          [&](Slot vertex) { return reach(spans_[vertex], position_[vertex]) < bandwidth_; });
            if (critical_.empty()) find_critical();
        }
    }

private:
    /// The least and the greatest position of a vertex's neighbours.
    struct Span {
        Slot low;
        Slot high;
    };

    static Slot reach(Span span, Slot position) { return std::max(span.high - position, position - span.low); }

    Span span_of(Slot vertex) const {
        Span span{graph_.count(), 0};
        for (const Slot other : graph_[vertex])
            span = {std::min(span.low, position_[other]), std::max(span.high, position_[other])};
        return span;
    }

    void measure() {
        for (Slot vertex = 0; vertex < graph_.count(); ++vertex) spans_[vertex] = span_of(vertex);
        trial_.work += pass_cost(graph_) * 3 / 4;
        find_critical();
    }

    void find_critical() {
        bandwidth_ = 0;
        for (Slot vertex = 0; vertex < graph_.count(); ++vertex)
            bandwidth_ = std::max(bandwidth_, reach(spans_[vertex], position_[vertex]));
        critical_.clear();
        for (Slot vertex = 0; vertex < graph_.count(); ++vertex) {
            if (reach(spans_[vertex], position_[vertex]) == bandwidth_) critical_.push_back(vertex);
        }
        trial_.work += Index{graph_.count()} * 3 / 2;
    }

    /// Looks for a partner outward from the middle of the vertex's neighbours.
    bool shorten(Slot vertex) {
        const Slot own = position_[vertex];
        const Span span = spans_[vertex];
        const Slot middle = (span.low + span.high) / 2;
        const Slot farthest = std::abs(middle - own);
        trial_.work += 10;
        for (Slot step = 0; step <= 2 * farthest; ++step) {
            const Slot position = middle + (step % 2 == 0 ? -step / 2 : step / 2 + 1);
            trial_.work += 2;
            if (position < 0 || position >= graph_.count() || reach(span, position) >= bandwidth_) continue;
            const Slot partner = order_[position];
            if (reach(spans_[partner], own) >= bandwidth_ || std::abs(position - own) >= bandwidth_) continue;
            std::swap(order_[own], order_[position]);
            std::swap(position_[vertex], position_[partner]);
            update_neighbours(vertex, own);
            update_neighbours(partner, position);
            return true;
        }
        return false;
    }

    void update_neighbours(Slot moved, Slot from) {
        const Slot to = position_[moved];
        for (const Slot other : graph_[moved]) {
            Span& span = spans_[other];
            const bool may_shrink = span.low == from || span.high == from;
            span = may_shrink ? span_of(other) : Span{std::min(span.low, to), std::max(span.high, to)};
            trial_.work += 4 + (may_shrink ? std::ssize(graph_[other]) : 0);
        }
    }

    const Lists& graph_;
    Trial& trial_;
    Order order_;
    std::vector<Slot> position_;
    std::vector<Span> spans_;
    Slot bandwidth_ = 0;
    std::vector<Slot> critical_;
};

void improve_band(const Lists& graph, Trial& trial, Index until) {
    Band band(graph, trial.order, trial);
    trial.cost = band.cost();
    constexpr int steps_with_one_share = 20;
    double share = 0;
    for (int step = 0; trial.has_work_until(until); ++step) {
        if (step % steps_with_one_share == 0) share = 1 - trial.random.magnitude(-5, -2);
        if (step > 0) band.move_to_centroids(share);
        if (step % 2 == 0) band.swap_critical_vertices(until);
        if (band.cost() >= trial.cost) continue;
        trial.order = band.order();
        trial.cost = band.cost();
    }
}

WeightedGraph without_loops(const Lists& lists) {
    WeightedGraph graph{{}, {}, std::vector<double>(lists.count(), 1)};
    for (Slot vertex = 0; vertex < lists.count(); ++vertex) {
        std::ranges::remove_copy(lists[vertex], std::back_inserter(graph.neighbours.items), vertex);
        graph.neighbours.close();
    }
    graph.edge_weight.assign(graph.neighbours.items.size(), 1);
    return graph;
}

}  // namespace

Order search_for_bandwidth(const Lists& lists, Index work) {
    const WeightedGraph weighted = without_loops(lists);
    const Lists& graph = weighted.neighbours;
    constexpr Index passes_for_a_start = 700;
    constexpr Index passes_for_all_starts = 6000;
    constexpr Index passes_for_an_annealing = 25000;
    const Index for_annealing =
        std::min(work - work / 10, work - std::min(work, passes_for_all_starts * pass_cost(graph)));
    work -= for_annealing;
    const Index starts = std::clamp<Index>(work / (passes_for_a_start * pass_cost(graph)), 2, 1024);
    std::vector<Trial> trials;
    for (Index k = 0; k < starts; ++k) trials.push_back({RandomNumbers(k)});
    parallel_tasks(trials.size(), threads_for(starts * pass_cost(graph), std::size_t{1} << 16),
                   [&](std::size_t k, int) {
                       Trial& trial = trials[k];
                       if (k == 0) {
                           trial.order.resize(graph.count());
                           std::iota(trial.order.begin(), trial.order.end(), 0);
                       } else if (k % 2 == 1) {
                           trial.order = order_by(fiedler_vector(weighted, trial));
                       } else {
                           const Slot root = trial.random.below(graph.count());
                           trial.order = levels_from(graph, k % 4 == 0 ? root : levels_from(graph, root).end).order;
                       }
                       trial.work += 6 * pass_cost(graph);
                   });
    for (const Trial& trial : trials) work -= trial.work;
    const auto improve = [&](Trial& trial, Index until) { improve_band(graph, trial, until); };
    const Index annealed = std::clamp<Index>(for_annealing / (passes_for_an_annealing * pass_cost(graph)), 1, 16);
    trials = best_of_tournament(std::move(trials), work, improve, static_cast<std::size_t>(annealed));
    const auto anneal = [&](Trial& trial, Index until) { anneal_band(graph, trial, until); };
    if (for_annealing > 0) trials = best_of_tournament(std::move(trials), for_annealing, anneal);
    return trials.front().order;
}

}  // namespace semigrid::detail
