// The speed baseline: semigrid's default ordering as one tuned serial loop over CSR, with a bitmap and prefetching.
#include <cstdint>
#include <limits>
#include <utility>

#include <semigrid/bench/peers/plain_graph.hpp>

namespace {

class SerialRcm {
public:
    explicit SerialRcm(const bench::PlainGraph& graph)
        : graph_(graph), order_(graph.size()), marked_(graph.size() / 32 + 1) {}

    std::vector<int> run() {
        for (const int seed : vertices_by_degree()) {
            if (is_marked(seed)) continue;
            for (Sweep previous = sweep<false>(seed);;) {
                const int root = least_of(previous.last_level, previous.end);
                for (const int* vertex = first_free_; vertex < previous.end; ++vertex)
                    marked_[*vertex / 32U] ^= bit(*vertex);
                const Sweep next = sweep<true>(root);
                if (next.depth <= std::exchange(previous, next).depth) {
                    first_free_ = next.end;
                    break;
                }
            }
        }
        std::reverse(order_.begin(), order_.end());
        return std::move(order_);
    }

private:
    struct Sweep {
        int depth;
        int* last_level;
        int* end;
    };

    static std::uint32_t bit(int vertex) { return 1U << (vertex & 31); }
    bool is_marked(int vertex) const { return (marked_[vertex / 32U] & bit(vertex)) != 0; }
    std::int64_t key(int vertex) const { return std::int64_t{graph_.degree(vertex)} << 32 | vertex; }

    int least_of(const int* begin, const int* end) const {
        std::int64_t least = std::numeric_limits<std::int64_t>::max();
        for (; begin < end; ++begin) least = std::min(least, key(*begin));
        return static_cast<int>(least);
    }

    std::vector<int> vertices_by_degree() const {
        std::vector<int> first(graph_.size() + 1);
        std::vector<int> sorted(graph_.size());
        for (int vertex = 0; vertex < graph_.size(); ++vertex) ++first[graph_.degree(vertex)];
        std::exclusive_scan(first.begin(), first.end(), first.begin(), 0);
        for (int vertex = 0; vertex < graph_.size(); ++vertex) sorted[first[graph_.degree(vertex)]++] = vertex;
        return sorted;
    }

    template <bool SortSiblings>
    Sweep sweep(int root) {
        const int* const offsets = graph_.offsets.data();
        const int* const targets = graph_.targets.data();
        std::uint32_t* const marked = marked_.data();
        int* end = first_free_;
        marked[root / 32U] |= bit(*end++ = root);
        Sweep result{0, first_free_, end};
        for (int* parent = first_free_; parent < end; ++parent) {
            if (parent == result.end) result = {result.depth + 1, parent, end};
            if (end - parent > 12) __builtin_prefetch(offsets + parent[12]);
            if (end - parent > 6) {
                __builtin_prefetch(targets + offsets[parent[6]]);
                __builtin_prefetch(targets + offsets[parent[6]] + 16);
            }
            int* const siblings = end;
            for (const int child : graph_.neighbours(*parent)) {
                if ((marked[child / 32U] & bit(child)) != 0) continue;
                marked[child / 32U] |= bit(child);
                *end++ = child;
            }
            if (SortSiblings && end - siblings > 1)
                std::sort(siblings, end, [&](int a, int b) { return key(a) < key(b); });
        }
        return result;
    }

    const bench::PlainGraph& graph_;
    std::vector<int> order_;
    std::vector<std::uint32_t> marked_;
    int* first_free_ = order_.data();
};

}  // namespace

int main(int argc, char** argv) {
    return bench::run_ordering_program(
        argc, argv, [](bench::PlainGraph graph) { return graph; },
        [](const bench::PlainGraph& graph) { return SerialRcm(graph).run(); });
}
