#include <semigrid/semigrid.h>

#include <semigrid/test/support/csr_rows.hpp>
#include <semigrid/test/support/sample_graphs.hpp>
#include <semigrid/test/support/scratch.hpp>
#include <semigrid/test/support/serial_ordering.hpp>

namespace semigrid::test {
namespace {

template <class I>
struct Rows : OwnRows<I> {
    using OwnRows<I>::OwnRows;

    semigrid_csr csr{this->count(), this->order, this->offsets.data(),        this->indices.data(),
                     nullptr,       sizeof(I),   static_cast<int>(this->base)};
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

TEST_CASE("a false promise of symmetry still gives a permutation, and a true one the serial ordering") {
    for (Index seed = world().rank(); seed < 200; seed += world().size()) {
        Random random(seed);
        const Index order = 1 + random.below(seed + 1);
        std::vector<Edge> entries(random.below(8 * order));
        for (Edge& edge : entries) edge = {random.below(order), random.below(order)};
        const bool symmetric = seed % 10 == 0;
        for (std::size_t k = entries.size(); symmetric && k-- > 0;) entries.push_back({entries[k].to, entries[k].from});
        const Rows<std::int64_t> rows(order, entries, 0, Communicator::without_mpi());
        std::vector<Index> found(order);
        CHECK(semigrid_order_serial(&rows.csr, SEMIGRID_RCM | SEMIGRID_SYMMETRIC, found.data(), nullptr) ==
              SEMIGRID_OK);
        const std::vector<Index> expected = SerialGraph(order, entries).rcm();
        CHECK((symmetric ? found == expected : std::ranges::is_permutation(found, expected)));
    }
}

TEST_CASE("an intercommunicator is refused") {
    if (world().size() == 1) return;
    const int side = world().rank() % 2;
    MPI_Comm between = MPI_COMM_NULL;
    MPI_Intercomm_create(world().split(side).mpi(), 0, MPI_COMM_WORLD, 1 - side, 0, &between);
    const Rows<std::int32_t> rows(4, {{0, 3}}, 0);
    std::array<std::int32_t, 4> order{};
    CHECK(semigrid_order(between, &rows.csr, 0, order.data(), nullptr) == SEMIGRID_FAILED);
    CHECK_THAT(semigrid_last_error(), ContainsSubstring("intercommunicator"));
    MPI_Comm_free(&between);
}

int refuse_to_copy(MPI_Comm /*comm*/, int /*key*/, void* /*state*/, void* /*value*/, void* /*copy*/, int* /*copied*/) {
    return MPI_ERR_OTHER;
}

TEST_CASE("an MPI call that fails, where errors are returned, fails the ordering") {
    MPI_Comm comm = MPI_COMM_NULL;
    MPI_Comm_dup(MPI_COMM_WORLD, &comm);
    MPI_Comm_set_errhandler(comm, MPI_ERRORS_RETURN);
    int key = 0;  // an attribute that cannot be copied fails every dup
    MPI_Comm_create_keyval(refuse_to_copy, MPI_COMM_NULL_DELETE_FN, &key, nullptr);
    MPI_Comm_set_attr(comm, key, nullptr);
    const Rows<std::int32_t> rows(4, {{0, 3}}, 0);
    std::array<std::int32_t, 4> order{};
    CHECK(semigrid_order(comm, &rows.csr, 0, order.data(), nullptr) != SEMIGRID_OK);
    CHECK_THAT(semigrid_last_error(), ContainsSubstring("MPI failed"));
    MPI_Comm_free(&comm);
    MPI_Comm_free_keyval(&key);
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
    CHECK_THAT(refused(semigrid_acquire(MPI_COMM_WORLD, &rows.csr, "cube", 2, 2, b.data())), ContainsSubstring("cube"));
    CHECK_THAT(refused(semigrid_write_vismat(MPI_COMM_WORLD, &rows.csr, "abs", 0, scratch.path("no/b.h5").c_str())),
               ContainsSubstring("cannot write"));
    CHECK_THAT(refused(semigrid_order(MPI_COMM_NULL, &rows.csr, 0, order.data(), nullptr)), ContainsSubstring("null"));
    CHECK_THAT(refused(semigrid_order(MPI_COMM_WORLD, &rows.csr, 7, order.data(), nullptr)),
               ContainsSubstring("no method"));
    CHECK_THAT(
        refused(semigrid_order(MPI_COMM_WORLD, world().rank() == 0 ? nullptr : &rows.csr, 0, order.data(), nullptr)),
        ContainsSubstring("matrix is needed"));
    if (rows.first + rows.csr.local_rows == 4 && rows.csr.local_rows > 0) rows.indices.back() = 4;
    CHECK_THAT(refused(semigrid_order(MPI_COMM_WORLD, &rows.csr, 0, order.data(), nullptr)),
               ContainsSubstring("column 4 is outside"));
}

}  // namespace
}  // namespace semigrid::test
