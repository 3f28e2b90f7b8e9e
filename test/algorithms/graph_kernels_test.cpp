#include <queue>
#include <set>

#include <semigrid/algorithms/graph/betweenness.hpp>
#include <semigrid/algorithms/graph/bfs.hpp>
#include <semigrid/algorithms/graph/components.hpp>
#include <semigrid/algorithms/graph/kcore.hpp>
#include <semigrid/algorithms/graph/pagerank.hpp>
#include <semigrid/algorithms/graph/shortest_paths.hpp>
#include <semigrid/algorithms/graph/triangles.hpp>
#include <semigrid/test/support/sample_graphs.hpp>

namespace semigrid::test {
namespace {

/// The textbook's algorithms, on one rank.
struct Textbook {
    Index order;
    std::vector<std::set<Index>> neighbours;

    explicit Textbook(const Sample& sample) : order(sample.order), neighbours(order) {
        for (const auto& [from, to] : sample.edges) {
            if (from == to) continue;
            neighbours[from].insert(to);
            neighbours[to].insert(from);
        }
    }

    static int length(Index a, Index b) { return static_cast<int>((a * b + a + b) % 23); }

    /// With the vertices in the order in which they were reached.
    std::pair<std::vector<Index>, std::vector<Index>> search(Index root) const {
        std::vector<Index> depth(order, -1);
        std::vector queue{root};
        depth[root] = 0;
        for (std::size_t k = 0; k < queue.size(); ++k) {
            for (const Index next : neighbours[queue[k]]) {
                if (depth[next] >= 0) continue;
                depth[next] = depth[queue[k]] + 1;
                queue.push_back(next);
            }
        }
        return {depth, queue};
    }

    std::vector<Index> components() const {
        std::vector<Index> least(order, -1);
        for (Index root = 0; root < order; ++root) {
            if (least[root] >= 0) continue;
            for (const Index member : search(root).second) least[member] = root;
        }
        return least;
    }

    std::vector<double> dependencies(Index root) const {
        const auto [depth, queue] = search(root);
        std::vector<double> paths(order);
        std::vector<double> dependency(order);
        paths[root] = 1;
        for (const Index v : queue) {
            for (const Index w : neighbours[v]) paths[w] += depth[w] == depth[v] + 1 ? paths[v] : 0;
        }
        for (auto v = queue.rbegin(); *v != root; ++v) {
            for (const Index w : neighbours[*v])
                dependency[*v] += depth[w] == depth[*v] + 1 ? paths[*v] / paths[w] * (1 + dependency[w]) : 0;
        }
        return dependency;
    }

    std::vector<int> dijkstra(Index root) const {
        std::vector<int> distance(order, Min::identity<int>());
        for (std::set<std::pair<int, Index>> waiting{{0, root}}; !waiting.empty();) {
            const auto [far, v] = waiting.extract(waiting.begin()).value();
            if (far >= distance[v]) continue;
            distance[v] = far;
            for (const Index w : neighbours[v]) waiting.emplace(far + length(v, w), w);
        }
        return distance;
    }

    std::vector<double> pagerank(int steps) const {
        const auto size = static_cast<double>(order);
        std::vector<double> rank(order, 1 / size);
        while (steps-- > 0) {
            double to_all = 0.15;
            for (Index v = 0; v < order; ++v) to_all += neighbours[v].empty() ? 0.85 * rank[v] : 0;
            std::vector<double> next(order, to_all / size);
            for (Index v = 0; v < order; ++v) {
                for (const Index w : neighbours[v])
                    next[w] += 0.85 * rank[v] / static_cast<double>(neighbours[v].size());
            }
            rank = next;
        }
        return rank;
    }

    std::vector<Index> triangles() const {
        std::vector<Index> count(order);
        for (Index u = 0; u < order; ++u) {
            for (const Index v : neighbours[u]) {
                if (v < u) continue;
                for (const Index w : neighbours[v]) {
                    if (w < v || !neighbours[u].contains(w)) continue;
                    for (const Index corner : {u, v, w}) ++count[corner];
                }
            }
        }
        return count;
    }

    std::vector<Index> cores() const {
        auto left = neighbours;
        std::set<std::pair<Index, Index>> by_degree;
        for (Index v = 0; v < order; ++v) by_degree.emplace(std::ssize(left[v]), v);
        std::vector<Index> core(order);
        for (Index k = 0; !by_degree.empty();) {
            const auto [degree, v] = by_degree.extract(by_degree.begin()).value();
            core[v] = k = std::max(k, degree);
            for (const Index w : left[v]) {
                by_degree.erase({std::ssize(left[w]), w});
                left[w].erase(v);
                by_degree.emplace(std::ssize(left[w]), w);
            }
        }
        return core;
    }
};

bool are_close(const std::vector<double>& found, const std::vector<double>& expected) {
    return std::ranges::equal(found, expected, [](double a, double b) { return std::abs(a - b) <= 1e-11 * b; });
}

TEST_CASE("the graph kernels equal the textbook's algorithms") {
    for (const Sample& sample : sample_graphs()) {
        CAPTURE(sample.name);
        const Textbook serial(sample);
        const auto check = [&] {
            const Graph graph(world_grid(), sample.order, share_of(sample.edges));
            CHECK(whole(connected_components(graph)) == serial.components());
            CHECK(are_close(whole(pagerank(graph, 4)), serial.pagerank(4)));
            CHECK(whole(core_numbers(graph)) == serial.cores());
            const auto triangles = serial.triangles();
            CHECK(whole(triangles_of_each_vertex(graph)) == triangles);
            CHECK(3 * count_triangles(graph) == std::reduce(triangles.begin(), triangles.end()));
            if (sample.edges.empty()) return;

            const Index root = sample.edges.back().to;
            CHECK(whole(breadth_first_search(graph, root)) == serial.search(root).first);
            CHECK(are_close(whole(dependencies(graph, root)), serial.dependencies(root)));
            const auto lengths = transform(graph, [](bool, Index i, Index j) { return Textbook::length(i, j); });
            CHECK(whole(shortest_paths(lengths, root)) == serial.dijkstra(root));
        };
        if (world().size() <= 2) {
            on_one_and_many_threads(check);
        } else {
            check();
        }
    }
}

TEST_CASE("path counts may pass the range of a double") {
    constexpr Index layers = 200;  // of 40 vertices, each joined to all of the next: 40^199 paths to the last
    constexpr Index width = 40;
    std::vector<Edge> edges;
    for (Index v = 0; v < (layers - 1) * width; ++v) {
        for (Index k = 0; k < width; ++k) edges.push_back({v, (v / width + 1) * width + k});
    }
    const auto dependency = whole(dependencies(Graph(world_grid(), layers * width, share_of(edges)), 0));
    for (const Index layer : {2, 100, 198, 199}) CHECK(dependency[layer * width + 7] == Approx(layers - 1 - layer));
}

TEST_CASE("shortest paths refuse a negative length, and a path that overflows") {
    const Graph path(world_grid(), 4, share_of<Edge>({{0, 1}, {1, 2}, {2, 3}}));
    const auto of_length = [&](int length) { return transform(path, [=](bool) { return length; }); };
    CHECK_THROWS_WITH(shortest_paths(of_length(-1), 0), ContainsSubstring("0 or more"));
    CHECK_THROWS_WITH(shortest_paths(of_length(1 << 30), 0), ContainsSubstring("too long"));
}

}  // namespace
}  // namespace semigrid::test
