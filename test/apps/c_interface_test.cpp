#include <semigrid/semigrid.h>

#include <semigrid/test/support/sample_graphs.hpp>
#include <semigrid/test/support/scratch.hpp>
#include <semigrid/test/support/serial_ordering.hpp>

namespace semigrid::test {
namespace {

/// Rank 1 has no rows.
template <class I>
struct Rows {
    Rows(Index order, const std::vector<Edge>& edges, int base) : offsets{static_cast<I>(base)} {
        const auto start = [&](int rank) {
            return world().size() == 1 ? order * rank : order * (rank - int{rank > 1}) / (world().size() - 1);
        };
        first = start(world().rank());
        const Index end = start(world().rank() + 1);
        for (Index row = first; row < end; ++row) {
            for (const Edge& edge : edges) {
                if (edge.from == row) indices.push_back(static_cast<I>(edge.to + base));
            }
            offsets.push_back(static_cast<I>(indices.size() + base));
        }
        csr = {end - first, order, offsets.data(), indices.data(), nullptr, sizeof(I), base};
    }

    std::vector<I> offsets;
    std::vector<I> indices;
    Index first;
    semigrid_csr csr{};
};

TEMPLATE_TEST_CASE("the C interface gives the serial ordering", "", std::int32_t, std::int64_t) {
    const int base = sizeof(TestType) == 4 ? 1 : 0;
    for (const Sample& sample : sample_graphs()) {
        if (sample.order > 300) continue;
        CAPTURE(sample.name);
        const Rows<TestType> rows(sample.order, sample.edges, base);
        std::vector<TestType> mine(rows.csr.local_rows);
        CHECK(semigrid_order(MPI_COMM_WORLD, &rows.csr, SEMIGRID_RCM, mine.data(), nullptr) == SEMIGRID_OK);
        std::vector<Index> found;
        for (const TestType index : from_all_ranks(mine)) found.push_back(index - base);
        CHECK(found == SerialGraph(sample.order, sample.edges).rcm());
    }
}

TEST_CASE("the C interface acquires hand-worked means, and turns failures into a status") {
    Rows<std::int32_t> rows(4, {{0, 0}, {0, 3}, {1, 2}, {3, 0}}, 0);
    std::array<float, 4> b{9, 9, 9, 9};
    CHECK(semigrid_acquire(MPI_COMM_WORLD, &rows.csr, "density", 2, 2, b.data()) == SEMIGRID_OK);
    CHECK(world().broadcast(b) == std::array{0.25F, 0.5F, 0.25F, 0.0F});
    CHECK(std::string(semigrid_last_error()).empty());

    const auto refused = [](int status) { return status == SEMIGRID_FAILED ? semigrid_last_error() : "not refused"; };
    const Scratch scratch;
    std::array<std::int32_t, 4> order{};
    CHECK_THAT(refused(semigrid_acquire(MPI_COMM_WORLD, &rows.csr, "cube", 2, 2, b.data())), Catch::Contains("cube"));
    CHECK_THAT(refused(semigrid_write_vismat(MPI_COMM_WORLD, &rows.csr, "abs", 0, scratch.path("no/b.h5").c_str())),
               Catch::Contains("cannot write"));
    CHECK_THAT(refused(semigrid_order(MPI_COMM_NULL, &rows.csr, 0, order.data(), nullptr)), Catch::Contains("null"));
    CHECK_THAT(refused(semigrid_order(MPI_COMM_WORLD, &rows.csr, 7, order.data(), nullptr)),
               Catch::Contains("no method"));
    CHECK_THAT(
        refused(semigrid_order(MPI_COMM_WORLD, world().rank() == 0 ? nullptr : &rows.csr, 0, order.data(), nullptr)),
        Catch::Contains("matrix is needed"));
    if (rows.first + rows.csr.local_rows == 4 && rows.csr.local_rows > 0) rows.indices.back() = 4;
    CHECK_THAT(refused(semigrid_order(MPI_COMM_WORLD, &rows.csr, 0, order.data(), nullptr)),
               Catch::Contains("column 4 is outside"));
}

}  // namespace
}  // namespace semigrid::test
