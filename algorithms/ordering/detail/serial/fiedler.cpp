#include <semigrid/algorithms/ordering/detail/serial/fiedler.hpp>

#include <numeric>
#include <tuple>

namespace semigrid::detail {
namespace {

using Vector = std::vector<double>;

/// Matches each vertex along its strongest free edge. One whose neighbours are all taken joins the strongest of them.
/// Gives the members of each aggregate.
Lists aggregates_of(const WeightedGraph& graph, RandomNumbers& random) {
    constexpr Slot none = -1;
    const Lists& neighbours = graph.neighbours;
    const Slot vertices = neighbours.count();
    Lists aggregate_of{std::vector<Slot>(vertices + 1), std::vector<Slot>(vertices, none)};
    std::iota(aggregate_of.starts.begin(), aggregate_of.starts.end(), 0);
    std::vector<Slot>& aggregate = aggregate_of.items;
    Slot count = 0;
    for (Slot vertex = 0; vertex < vertices; ++vertex) {
        if (aggregate[vertex] != none) continue;
        std::pair<bool, double> strongest{false, 0};
        Slot partner = vertex;
        for (Slot k = neighbours.starts[vertex]; k < neighbours.starts[vertex + 1]; ++k) {
            const Slot other = neighbours.items[k];
            const std::pair offer{aggregate[other] == none,
                                  graph.edge_weight[k] / graph.mass[other] * (2 + random.fraction())};
            if (offer > strongest) std::tie(strongest, partner) = std::pair(offer, other);
        }
        if (aggregate[partner] == none) aggregate[partner] = count++;
        aggregate[vertex] = aggregate[partner];
    }
    return transposed(aggregate_of, count);
}

/// PᵀAP, where P says which aggregate each vertex is in.
WeightedGraph contracted(const WeightedGraph& graph, const Lists& aggregates, const std::vector<Slot>& aggregate_of) {
    WeightedGraph coarse{{}, {}, Vector(aggregates.count())};
    std::vector<Slot> place(aggregates.count(), -1);
    for (Slot aggregate = 0; aggregate < aggregates.count(); ++aggregate) {
        for (const Slot vertex : aggregates[aggregate]) {
            coarse.mass[aggregate] += graph.mass[vertex];
            for (Slot k = graph.neighbours.starts[vertex]; k < graph.neighbours.starts[vertex + 1]; ++k) {
                const Slot other = aggregate_of[graph.neighbours.items[k]];
                if (other == aggregate) continue;
                if (place[other] < coarse.neighbours.starts.back()) {
                    place[other] = static_cast<Slot>(coarse.edge_weight.size());
                    coarse.neighbours.items.push_back(other);
                    coarse.edge_weight.push_back(0);
                }
                coarse.edge_weight[place[other]] += graph.edge_weight[k];
            }
        }
        coarse.neighbours.close();
    }
    return coarse;
}

/// A connected graph's vector, with mean 0 and norm 1.
void normalize(const WeightedGraph& graph, Vector& x) {
    const double mean = std::inner_product(x.begin(), x.end(), graph.mass.begin(), 0.0) /
                        std::accumulate(graph.mass.begin(), graph.mass.end(), 0.0);
    double squares = 0;
    for (std::size_t k = 0; k < x.size(); ++k) squares += graph.mass[k] * (x[k] - mean) * (x[k] - mean);
    const double scale = squares > 0 ? 1 / std::sqrt(squares) : 0;
    for (double& value : x) value = (value - mean) * scale;
}

/// Gauss-Seidel sweeps, forward and back. Each vertex moves most of the way to the mean of its neighbours, which damps
/// every other eigenvector faster than the one that is sought.
void smooth(const WeightedGraph& graph, Vector& x, int sweeps, Trial& trial) {
    const Lists& neighbours = graph.neighbours;
    const Slot vertices = neighbours.count();
    constexpr double own_share = 0.2;  // of the mean weight of a vertex's edges
    const double shift = own_share * std::accumulate(graph.edge_weight.begin(), graph.edge_weight.end(), 0.0) /
                         std::accumulate(graph.mass.begin(), graph.mass.end(), 0.0);
    for (int sweep = 0; sweep < sweeps; ++sweep) {
        for (Slot step = 0; step < vertices; ++step) {
            const Slot vertex = sweep % 2 == 0 ? step : vertices - 1 - step;
            double weight = shift * graph.mass[vertex];
            double sum = weight * x[vertex];
            for (Slot k = neighbours.starts[vertex]; k < neighbours.starts[vertex + 1]; ++k) {
                sum += graph.edge_weight[k] * x[neighbours.items[k]];
                weight += graph.edge_weight[k];
            }
            x[vertex] = sum / weight;
        }
        if (sweep % 2 == 1) normalize(graph, x);
    }
    trial.work += sweeps * pass_cost(neighbours);
}

Vector of_connected(const WeightedGraph& graph, Trial& trial) {
    constexpr Slot coarsest = 12;
    constexpr int sweeps = 6;
    Vector x(graph.mass.size());
    if (x.size() <= 2) {
        std::iota(x.begin(), x.end(), 0);
    } else if (graph.neighbours.count() <= coarsest) {
        for (double& value : x) value = trial.random.fraction();
        smooth(graph, x, 2 * graph.neighbours.count(), trial);
    } else {
        const Lists aggregates = aggregates_of(graph, trial.random);
        const std::vector<Slot> aggregate_of = transposed(aggregates, graph.neighbours.count()).items;
        const Vector coarse = of_connected(contracted(graph, aggregates, aggregate_of), trial);
        std::ranges::transform(aggregate_of, x.begin(), [&](Slot aggregate) { return coarse[aggregate]; });
        trial.work += 10 * pass_cost(graph.neighbours);
        smooth(graph, x, sweeps, trial);
    }
    return x;
}

/// The vertices of one component, which `local` numbers from 0.
WeightedGraph component_graph(const WeightedGraph& graph, std::span<const Slot> vertices,
                              const std::vector<Slot>& local) {
    WeightedGraph part;
    for (const Slot vertex : vertices) {
        for (Slot k = graph.neighbours.starts[vertex]; k < graph.neighbours.starts[vertex + 1]; ++k) {
            part.neighbours.items.push_back(local[graph.neighbours.items[k]]);
            part.edge_weight.push_back(graph.edge_weight[k]);
        }
        part.neighbours.close();
        part.mass.push_back(graph.mass[vertex]);
    }
    return part;
}

}  // namespace

std::vector<double> fiedler_vector(const WeightedGraph& graph, Trial& trial) {
    Vector x(graph.mass.size());
    std::vector<Slot> local(x.size(), -1);
    double end_of_last = 0;
    for (Slot root = 0; root < graph.neighbours.count(); ++root) {
        if (local[root] >= 0) continue;
        Order component{root};
        local[root] = 0;
        for (std::size_t head = 0; head < component.size(); ++head) {
            for (const Slot neighbour : graph.neighbours[component[head]]) {
                if (local[neighbour] >= 0) continue;
                local[neighbour] = static_cast<Slot>(component.size());
                component.push_back(neighbour);
            }
        }
        if (component.size() == x.size()) return of_connected(graph, trial);
        const Vector values = of_connected(component_graph(graph, component, local), trial);
        const auto [lowest, highest] = std::ranges::minmax(values);
        for (const Slot vertex : component) x[vertex] = end_of_last + values[local[vertex]] - lowest;
        end_of_last += highest - lowest + 1;
    }
    return x;
}

}  // namespace semigrid::detail
