// A peer: the paper's Algorithms 3 and 4 on CombBLAS's stock SpMV, Select and Set, on one rank.
// It gives the same permutation as semigrid, so the difference is what our primitives gain.
#include <semigrid/bench/plain_graph.hpp>
#include <semigrid/primitives/combblas.hpp>

namespace {

using Index = std::int64_t;
using Block = combblas::SpDCCols<Index, bool>;
using Dense = combblas::FullyDistVec<Index, Index>;
using Sparse = combblas::FullyDistSpVec<Index, Index>;
using Grid = std::shared_ptr<combblas::CommGrid>;

struct Select2ndMin {
    static Index id() { return -1; }
    static bool returnedSAID() { return false; }  // NOLINT(readability-identifier-naming)
    static Index add(Index a, Index b) { return std::min(a, b); }
    static Index multiply(bool /*entry*/, Index x) { return x; }
    static void axpy(bool /*entry*/, Index x, Index& y) { y = add(y, x); }
};

class StockRcm {
public:
    explicit StockRcm(bench::PlainGraph plain)
        : plain_(std::move(plain)), matrix_(make_block(plain_), grid_), label_(grid_, plain_.size(), -1) {}

    std::vector<Index> run() {
        std::vector<Index> seeds(plain_.size());
        std::iota(seeds.begin(), seeds.end(), 0);
        std::sort(seeds.begin(), seeds.end(), [&](Index a, Index b) { return key(a) < key(b); });
        for (const Index seed : seeds) {
            if (label_.GetLocArr()[seed] >= 0) continue;
            const std::size_t first = order_.size();
            for (auto levels = sweep(seed);;) {
                for (; order_.size() > first; order_.pop_back()) label_.SetLocalElement(order_.back(), -1);
                if (const auto previous = std::exchange(levels, sweep(levels.second)); levels.first <= previous.first)
                    break;
            }
        }
        return {order_.rbegin(), order_.rend()};
    }

private:
    static Block* make_block(const bench::PlainGraph& plain) {
        combblas::SpTuples<Index, bool> tuples(plain.offsets.back(), plain.size(), plain.size());
        for (int column = 0, k = 0; column < plain.size(); ++column) {
            for (const int row : plain.neighbours(column)) tuples.tuples[k++] = {row, column, true};
        }
        return new Block(tuples, false);
    }

    std::pair<int, Index> key(Index vertex) const { return {plain_.degree(static_cast<int>(vertex)), vertex}; }

    /// Gives the depth, and the last level's vertex of least degree.
    std::pair<Index, Index> sweep(Index root) {
        std::vector<Index> level{root};
        for (Index depth = 0;; ++depth) {
            std::vector<Index> labels(level.size());
            std::iota(labels.begin(), labels.end(), static_cast<Index>(order_.size()));
            order_.insert(order_.end(), level.begin(), level.end());
            const Sparse frontier(grid_, plain_.size(), level, labels);
            label_.Set(frontier);
            Sparse next(grid_, Index{plain_.size()});
            combblas::SpMV<Select2ndMin>(matrix_, frontier, next, false);
            next.Select(label_, [](Index label) { return label < 0; });
            if (next.getnnz() == 0) {
                return {depth, *std::min_element(level.begin(), level.end(),
                                                 [&](Index a, Index b) { return key(a) < key(b); })};
            }
            level = sorted_children(next);
        }
    }

    std::vector<Index> sorted_children(Sparse& next) const {
        std::vector<Index> children = next.GetLocalInd();
        const std::vector<Index> parents = next.GetLocalNum();
        std::vector<std::pair<Index, std::pair<int, Index>>> tuples(children.size());
        for (std::size_t k = 0; k < tuples.size(); ++k) tuples[k] = {parents[k], key(children[k])};
        std::sort(tuples.begin(), tuples.end());
        for (std::size_t k = 0; k < tuples.size(); ++k) children[k] = tuples[k].second.second;
        return children;
    }

    Grid grid_ = std::make_shared<combblas::CommGrid>(MPI_COMM_SELF, 1, 1);
    bench::PlainGraph plain_;
    combblas::SpParMat<Index, bool, Block> matrix_;
    Dense label_;
    std::vector<Index> order_;
};

}  // namespace

int main(int argc, char** argv) {  // NOLINT(bugprone-exception-escape)
    MPI_Init(&argc, &argv);
    const int status = bench::run_ordering_program(
        argc, argv, [](bench::PlainGraph plain) { return StockRcm(std::move(plain)); },
        [](StockRcm& rcm) { return rcm.run(); });
    MPI_Finalize();
    return status;
}
