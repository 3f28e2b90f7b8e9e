#include <semigrid/algorithms/ordering/wavefront.hpp>
#include <semigrid/test/support/streams.hpp>

namespace semigrid::test {
namespace {

TEST_CASE("wavefronts equal a serial substitution's, on the grid and shipped") {
    Random random(6);
    for (const Index n : {0, 1, 7, 300}) {
        for (const Symmetry symmetry : {Symmetry::general, Symmetry::symmetric}) {
            std::vector<Entry> entries;
            for (Index k = 0; k < 4 * n; ++k) entries.push_back({random.below(n), random.below(n), 0});
            for (const semigrid::Triangle triangle : {semigrid::Triangle::lower, semigrid::Triangle::upper}) {
                std::vector<Index> level(n);
                for (Index k = 0; k < n; ++k) {
                    const Index row = triangle == semigrid::Triangle::lower ? k : n - 1 - k;
                    for (const Entry& stored : entries) {
                        const Entry entry =
                            symmetry != Symmetry::general && stored.row != row ? mirror(stored, symmetry) : stored;
                        if (entry.row == row &&
                            (triangle == semigrid::Triangle::lower ? entry.column < row : entry.column > row))
                            level[row] = std::max(level[row], level[entry.column] + 1);
                    }
                }
                std::vector<Index> order(n);
                std::iota(order.begin(), order.end(), 0);
                std::ranges::stable_sort(order, {}, [&](Index row) { return level[row]; });
                for (const Index patience : {2, 1000}) {
                    ListSource source({n, n, Field::real, symmetry}, entries);
                    const Wavefronts found = wavefronts(world_grid(), source, triangle, {.patience = patience});
                    CHECK(whole(found.level) == level);
                    CHECK(whole(found.permutation) == order);
                    CHECK(found.levels == (n == 0 ? 0 : std::ranges::max(level) + 1));
                }
            }
        }
    }
}

}  // namespace
}  // namespace semigrid::test
