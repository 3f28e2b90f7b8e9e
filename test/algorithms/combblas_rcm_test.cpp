#include <semigrid/algorithms/graph/components.hpp>
#include <semigrid/algorithms/ordering/combblas_rcm.hpp>
#include <semigrid/test/support/sample_graphs.hpp>
#include <semigrid/test/support/serial_ordering.hpp>

namespace semigrid::test {
namespace {

TEST_CASE("the ordering on CombBLAS's own routines equals the serial one") {
    for (const Sample& sample : sample_graphs()) {
        // Each level takes it some twenty messages, which is slow where ranks share a core.
        if (world().size() > 1 && sample.order > 100 && sample.name != "random, 9000" && sample.name != "star")
            continue;
        CAPTURE(sample.name);
        const Graph graph(square_grid(), sample.order, share_of(sample.edges));
        const Ordering ordering = rcm_on_combblas(graph);
        CHECK(whole(ordering.permutation) == SerialGraph(sample.order, sample.edges).rcm());
        CHECK(ordering.components == count_components(graph));
    }
    if (!world_grid().is_square())
        CHECK_THROWS_WITH(rcm_on_combblas(Graph(world_grid(), 3, {})), ContainsSubstring("square"));
}

}  // namespace
}  // namespace semigrid::test
