// The baseline for composed algorithms: the usual graph kernels as hand-written loops on one core.
//   baseline_kernels MATRIX.mtx [KERNEL...]      prints each kernel's least seconds and a checksum, as JSON
// The graph is the pattern of A + A^T without the diagonal. Searches start at the first vertex of greatest degree.
// The edge between i and j, counted from 0, has the length 1 + (i + j) % 16. It reads clean coordinate files only.
#include <malloc.h>
#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <numeric>
#include <span>
#include <string>
#include <vector>

/// Large arrays get huge pages, as the library's do.
[[gnu::noinline]] void* operator new(std::size_t bytes) {
    constexpr std::size_t page = 2 << 20;
    if (bytes < page / 2) return std::malloc(bytes);
    void* const block = std::aligned_alloc(page, (bytes + page - 1) / page * page);
    madvise(block, (bytes + page - 1) / page * page, MADV_HUGEPAGE);
    return block;
}

namespace {

using std::vector;

struct Graph {
    int n = 0, root = 0;
    vector<int> start{}, neighbour{}, length{};
    int degree(int u) const { return start[u + 1] - start[u]; }
    std::span<const int> of(int u) const { return {neighbour.data() + start[u], neighbour.data() + start[u + 1]}; }
    /// g++ would drop a call to it, as having no effect.
    [[gnu::always_inline]] void prefetch(const vector<int>& queue, std::size_t at, std::size_t end) const {
        if (at + 16 < end) __builtin_prefetch(&start[queue[at + 16]]);
        if (at + 8 >= end) return;
        __builtin_prefetch(of(queue[at + 8]).data());
        __builtin_prefetch(of(queue[at + 8]).data() + 16);
    }
};

Graph read_graph(const char* path) {
    std::ifstream file(path);
    std::string line;
    while (std::getline(file, line) && line[0] == '%') {
    }
    Graph g{std::stoi(line)};
    vector<vector<int>> lists(g.n);
    for (char* rest; std::getline(file, line);) {
        const int u = std::strtol(line.c_str(), &rest, 10) - 1, v = std::atoi(rest) - 1;
        if (u != v) lists[u].push_back(v), lists[v].push_back(u);
    }
    g.start.push_back(0);
    for (int u = 0; u < g.n; ++u) {
        std::ranges::sort(lists[u]);
        lists[u].erase(std::unique(lists[u].begin(), lists[u].end()), lists[u].end());
        for (const int v : lists[u]) g.neighbour.push_back(v), g.length.push_back(1 + (u + v) % 16);
        g.start.push_back(g.neighbour.size());
        if (g.degree(u) > g.degree(g.root)) g.root = u;
    }
    return g;
}

/// The sum of the distances. A level is pulled when it has a large share of the edges left.
double bfs(const Graph& g) {
    vector<int> queue(g.n + 1), distance(g.n, -1);
    vector<char> seen(g.n);
    std::size_t head = 0, tail = 0;
    std::int64_t left = g.neighbour.size(), sum = 0;
    queue[tail++] = g.root, seen[g.root] = true;
    for (int d = 0; head < tail; ++d) {
        const std::size_t end = tail;
        std::int64_t edges = 0;
        for (std::size_t k = head; k < end; ++k) distance[queue[k]] = d, sum += d, edges += g.degree(queue[k]);
        left -= edges;
        const bool pull = 8 * edges > left && 2 * edges > g.n;
        for (int v = 0; pull && v < g.n; ++v)
            if (!seen[v] && std::ranges::any_of(g.of(v), [&](int u) { return seen[u]; })) queue[tail++] = v;
        for (std::size_t k = end; k < tail; ++k) seen[queue[k]] = true;
        for (; head < end && !pull; ++head) {
            g.prefetch(queue, head, end);
            for (const int v : g.of(queue[head]))
                if (!seen[v]) seen[v] = true, queue[tail++] = v;
        }
        head = end;
    }
    return sum;
}

/// The number of components. Two neighbours of each vertex mostly join the giant one, whose other edges are skipped.
double components(const Graph& g) {
    vector<int> parent(g.n);
    std::iota(parent.begin(), parent.end(), 0);
    const auto find = [&](int u) {
        while (parent[u] != u) u = parent[u] = parent[parent[u]];
        return u;
    };
    int count = g.n;
    const auto join = [&](int u, int v) {
        if ((u = find(u)) != (v = find(v))) parent[std::max(u, v)] = std::min(u, v), --count;
    };
    for (int u = 0; u < g.n; ++u)
        for (const int v : g.of(u).first(std::min(2, g.degree(u)))) join(u, v);
    for (int u = 0; u < g.n; ++u)
        if (find(u) != find(g.root))
            for (const int v : g.of(u)) join(u, v);
    return count;
}

/// The root's rank after ten steps, with a damping of 0.85. An isolated vertex gives its rank to all.
double pagerank(const Graph& g) {
    vector<double> rank(g.n, 1.0 / g.n), share(g.n);
    for (int step = 0; step < 10; ++step) {
        double linking = 0;
        for (int u = 0; u < g.n; ++u)
            if (g.degree(u) > 0) linking += rank[u], share[u] = 0.85 * rank[u] / g.degree(u);
        for (int v = 0; v < g.n; ++v) {
            double sum = (1 - 0.85 * linking) / g.n;
            for (const int u : g.of(v)) sum += share[u];
            rank[v] = sum;
        }
    }
    return rank[g.root];
}

/// The sum of the distances, by a bucket for each distance.
double shortest_paths(const Graph& g) {
    vector<int> distance(g.n, INT32_MAX);
    std::array<vector<int>, 32> buckets;
    double sum = distance[g.root] = 0;
    buckets[0].push_back(g.root);
    for (int d = 0, last = 0; d <= last; buckets[d++ % 32].clear()) {
        const vector<int>& bucket = buckets[d % 32];
        for (std::size_t at = 0; at < bucket.size(); ++at) {
            g.prefetch(bucket, at, bucket.size());
            if (at + 8 < bucket.size()) __builtin_prefetch(g.length.data() + g.start[bucket[at + 8]]);
            if (distance[bucket[at]] != d) continue;
            sum += d;
            for (int k = g.start[bucket[at]]; k < g.start[bucket[at] + 1]; ++k) {
                const int v = g.neighbour[k], offer = d + g.length[k];
                if (offer < distance[v])
                    distance[v] = offer, buckets[offer % 32].push_back(v), last = std::max(last, offer);
            }
        }
    }
    return sum;
}

/// The number of triangles. Each edge points to its end of higher degree.
double triangles(const Graph& g) {
    Graph up{g.n};
    up.start.push_back(0);
    for (int u = 0; u < g.n; ++u) {
        for (const int v : g.of(u))
            if (std::pair(g.degree(u), u) < std::pair(g.degree(v), v)) up.neighbour.push_back(v);
        up.start.push_back(up.neighbour.size());
    }
    vector<char> marked(g.n);
    std::int64_t count = 0;
    for (int u = 0; u < g.n; ++u) {
        for (const int v : up.of(u)) marked[v] = 1, __builtin_prefetch(up.of(v).data());
        for (const int v : up.of(u))
            for (const int w : up.of(v)) count += marked[w];
        for (const int v : up.of(u)) marked[v] = 0;
    }
    return count;
}

/// The sum of Brandes's dependencies on the root, over the other vertices.
double betweenness(const Graph& g) {
    vector<int> queue{g.root}, depth(g.n, -1);
    vector<double> paths(g.n), pull(g.n);
    depth[g.root] = 0, paths[g.root] = 1;
    for (std::size_t head = 0; head < queue.size(); ++head) {
        g.prefetch(queue, head, queue.size());
        const int u = queue[head], next = depth[u] + 1;
        for (const int v : g.of(u)) {
            if (depth[v] < 0) depth[v] = next, queue.push_back(v);
            if (depth[v] == next) paths[v] += paths[u];
        }
    }
    std::ranges::reverse(queue);
    double total = 0;
    for (std::size_t at = 0; at + 1 < queue.size(); ++at) {
        g.prefetch(queue, at, queue.size());
        const int u = queue[at], next = depth[u] + 1;
        double sum = 0;
        for (const int v : g.of(u))
            if (depth[v] == next) sum += pull[v];
        total += sum * paths[u];
        pull[u] = 1 / paths[u] + sum;
    }
    return total;
}

/// The sum of the core numbers, by peeling.
double kcore(const Graph& g) {
    vector<int> degree(g.n), left(g.n), queue;
    for (int u = 0; u < g.n; ++u) degree[u] = g.degree(u), left[u] = u;
    double sum = 0;
    for (int k = 0; !left.empty(); ++k, queue.clear()) {
        std::erase_if(left, [&](int u) { return degree[u] == k ? queue.push_back(u), true : degree[u] < k; });
        for (std::size_t head = 0; head < queue.size(); ++head) {
            g.prefetch(queue, head, queue.size());
            for (const int v : g.of(queue[head]))
                if (degree[v] > k && --degree[v] == k) queue.push_back(v);
        }
        sum += double(k) * queue.size();
    }
    return sum;
}

}  // namespace

int main(int argc, char** argv) {
    if (argc < 2) return std::fputs("usage: baseline_kernels MATRIX.mtx [KERNEL...]\n", stderr), 2;
    mallopt(M_MMAP_MAX, 0), mallopt(M_TRIM_THRESHOLD, INT32_MAX);  // freed memory is used again
    const Graph g = read_graph(argv[1]);
    const vector<std::pair<std::string, double (*)(const Graph&)>> kernels{{"bfs", bfs},
                                                                           {"components", components},
                                                                           {"pagerank", pagerank},
                                                                           {"shortest_paths", shortest_paths},
                                                                           {"triangles", triangles},
                                                                           {"betweenness", betweenness},
                                                                           {"kcore", kcore}};
    const char* before = "{";
    for (const auto& [name, kernel] : kernels) {
        if (argc > 2 && std::find(argv + 2, argv + argc, name) == argv + argc) continue;
        double least = 1e9, checksum = 0;
        for (int turn = 0; turn < 3; ++turn) {
            const auto begun = std::chrono::steady_clock::now();
            checksum = kernel(g);
            least = std::min(least, std::chrono::duration<double>(std::chrono::steady_clock::now() - begun).count());
        }
        std::printf("%s\"%s\": {\"seconds\": %.6f, \"checksum\": %.12g}", before, name.c_str(), least, checksum);
        before = ", ";
    }
    std::puts("}");
}
