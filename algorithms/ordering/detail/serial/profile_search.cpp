// Many runs of Sloan's algorithm, guided by distances and by Fiedler vectors. The best are improved by exchanges, and
// by further runs that the order so far guides.
#include <numeric>

#include <semigrid/algorithms/ordering/detail/serial/fiedler.hpp>
#include <semigrid/algorithms/ordering/detail/serial/front.hpp>
#include <semigrid/algorithms/ordering/detail/serial/searches.hpp>

namespace semigrid::detail {
namespace {

class ProfileSearch {
public:
    ProfileSearch(const FrontProblem& problem, double mean_front) : problem_(problem), mean_front_(mean_front) {}

    Trial as_given() const {
        Trial trial{RandomNumbers(0), Order(problem_.rows_of.count())};
        std::iota(trial.order.begin(), trial.order.end(), 0);
        trial.cost.first = problem_.cost(trial.order);
        return trial;
    }

    /// Each vertex's position, as merged vertices take up room.
    std::vector<double> guide_of(const Order& order) const {
        std::vector<double> guide(order.size());
        double position = 0;
        for (const Slot vertex : order) guide[vertex] = std::exchange(position, position + problem_.weight(vertex));
        return guide;
    }

    void keep_if_no_worse(Trial& trial, Order order) const {
        const Index cost = problem_.cost(order);
        trial.work += pass_cost(problem_.rows_of);
        if (!trial.order.empty() && cost > trial.cost.first) return;
        trial.order = std::move(order);
        trial.cost.first = cost;
    }

    /// Sloan's own weights, 2 and 16, count in levels, and a level is about as wide as the front.
    Order guided_by(const std::vector<double>& guide, Trial& trial) const {
        const double growth = mean_front_ * trial.random.magnitude(-2, 4);
        return sloan_order(problem_, guide, growth, trial.random.below(2) == 0, trial);
    }

    void improve(Trial& trial, Index until) const {
        Order order = trial.order;
        while (true) {
            exchange_vertices(problem_, order, trial, until);
            keep_if_no_worse(trial, std::move(order));
            if (!trial.has_work_until(until)) return;
            order = guided_by(guide_of(trial.order), trial);
        }
    }

private:
    const FrontProblem& problem_;
    double mean_front_;
};

/// The graph of the merged vertices, without the edges of those that are set aside.
WeightedGraph graph_of(const FrontProblem& problem, const std::vector<char>& is_aside) {
    WeightedGraph graph;
    for (Slot vertex = 0; vertex < problem.rows_of.count(); ++vertex) {
        for (const Slot other : problem.rows_of[vertex]) {
            if (other == vertex || is_aside[vertex] != 0 || is_aside[other] != 0) continue;
            graph.neighbours.items.push_back(other);
            graph.edge_weight.push_back(static_cast<double>(problem.weight(vertex)) * problem.weight(other));
        }
        graph.neighbours.close();
        graph.mass.push_back(problem.weight(vertex));
    }
    return graph;
}

/// What the guides are made from: a graph, and the vertices that they number last.
struct GuideGraph {
    std::vector<char> is_aside;
    WeightedGraph graph;
};

std::vector<GuideGraph> guide_graphs_of(const FrontProblem& problem, const Lists& graph) {
    std::vector<char> is_aside(problem.rows_of.count());
    std::vector<GuideGraph> guide_graphs{{is_aside, graph_of(problem, is_aside)}};
    for (Slot vertex = 0; vertex < problem.rows_of.count(); ++vertex) {
        const Index degree = std::ssize(graph[problem.members[vertex].front()]) - 1;
        is_aside[vertex] =
            static_cast<char>(is_dense_row(degree, graph.count(), std::ssize(graph.items) - graph.count()));
    }
    if (is_aside != guide_graphs.front().is_aside)
        guide_graphs.insert(guide_graphs.begin(), {is_aside, graph_of(problem, is_aside)});
    return guide_graphs;
}

/// Falling distance from a far vertex, as Sloan has it. The vertices of a level share a position.
std::vector<double> distance_guide(const GuideGraph& source, double total, Trial& trial) {
    const Lists& graph = source.graph.neighbours;
    LevelStructure levels = levels_from(graph, trial.random.below(graph.count()));
    for (int searches = 1 + trial.random.below(2); searches > 0; --searches) levels = levels_from(graph, levels.end);
    trial.work += 6 * pass_cost(graph);
    const Slot depth = levels.level[levels.order.back()];
    std::vector<double> guide(graph.count());
    std::ranges::transform(levels.level, guide.begin(),
                           [&](Slot level) { return total * (depth - level) / (depth + 1); });
    return guide;
}

/// The better of two runs. A Fiedler vector has no direction, so they follow it both ways.
Trial started(const ProfileSearch& search, const GuideGraph& source, bool spectral, double total, Trial trial) {
    std::vector<double> guide;
    if (spectral) {
        guide = search.guide_of(order_by(fiedler_vector(source.graph, trial)));
        trial.work += 60 * std::ssize(guide);
    } else {
        guide = distance_guide(source, total, trial);
    }
    for (int run = 0; run < 2; ++run) {
        if (spectral) std::ranges::transform(guide, guide.begin(), [&](double position) { return total - position; });
        for (std::size_t vertex = 0; vertex < guide.size(); ++vertex) {
            if (source.is_aside[vertex] != 0) guide[vertex] = 0x1p50;  // beyond any other cost
        }
        search.keep_if_no_worse(trial, search.guided_by(guide, trial));
    }
    return trial;
}

}  // namespace

bool is_dense_row(Index degree, Index vertices, Index entries) {
    const auto size = static_cast<double>(vertices);
    return static_cast<double>(degree) > std::max(std::sqrt(size), 8 * static_cast<double>(entries) / size);
}

Order search_for_profile(const Lists& graph, Index work) {
    const FrontProblem problem(graph, graph.count());
    const auto total = static_cast<double>(graph.count());
    Trial given = ProfileSearch(problem, 0).as_given();
    // The cost counts a row until the last step, and the profile only until its own.
    const auto mean_front = [&](const Trial& trial) {
        return static_cast<double>(trial.cost.first) / total - total / 2;
    };
    const std::vector<GuideGraph> guide_graphs = guide_graphs_of(problem, graph);
    work -= 12 * pass_cost(graph);

    // A third of the work goes on starts, of which two in three are spectral. The best quarter are improved.
    const Index cost_of_a_start = 60 * pass_cost(problem.rows_of);
    const Index starts = std::clamp<Index>(work / 3 / cost_of_a_start, 1, 4096);
    std::vector<Trial> trials(starts, given);
    const ProfileSearch first_search(problem, mean_front(given));
    parallel_tasks(trials.size(), threads_for(starts * cost_of_a_start, std::size_t{1} << 20), [&](std::size_t k, int) {
        const GuideGraph& source = guide_graphs[k / 3 % guide_graphs.size()];
        trials[k] = started(first_search, source, k % 3 != 1, total, Trial{RandomNumbers(k + 1)});
    });
    for (const Trial& trial : trials) work -= trial.work;
    trials.push_back(std::move(given));
    std::ranges::stable_sort(trials, {}, &Trial::cost);
    trials.erase(trials.begin() + std::max<Index>(1, starts / 4), trials.end());

    const ProfileSearch search(problem, mean_front(trials.front()));
    const auto improve = [&](Trial& trial, Index until) { search.improve(trial, until); };
    return problem.expanded(best_of_tournament(std::move(trials), work, improve).front().order);
}

Order improve_stretch(const Lists& rows_of, Slot row_count, double mean_front, Index work) {
    const FrontProblem problem(rows_of, row_count);
    const ProfileSearch search(problem, mean_front);
    Trial trial = search.as_given();
    const std::vector<double> guide = search.guide_of(trial.order);
    search.keep_if_no_worse(trial, sloan_order(problem, guide, 2 * mean_front, true, trial));
    if (3 * trial.work < work)
        search.keep_if_no_worse(trial, sloan_order(problem, guide, 16 * mean_front, true, trial));
    search.improve(trial, work);
    return problem.expanded(trial.order);
}

}  // namespace semigrid::detail
