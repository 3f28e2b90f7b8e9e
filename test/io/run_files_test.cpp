#include <semigrid/algorithms/network/congestion.hpp>
#include <semigrid/algorithms/network/routing.hpp>
#include <semigrid/io/network/run_files.hpp>
#include <semigrid/primitives/parallel/shares.hpp>
#include <semigrid/test/support/scratch.hpp>

namespace semigrid::test {
namespace {

NetworkRun read_whole(const RunFiles& files, const Feedback& feedback = {}) {
    NetworkRun run = read_run(world(), files, feedback);
    run.traffic = join_shares(world(), std::move(run.traffic));
    run.routes = join_shares(world(), std::move(run.routes));
    return run;
}

Routes all_routes(const NetworkRun& run) {
    return route_traffic(run.topology.value_or(Topology{}), run.traffic, run.mapping, "", run.routes);
}

TEST_CASE("a run is put together from a profile, a topology, a mapping and recorded routes") {
    const Scratch scratch;
    RunFiles files{.profile = scratch.write("profile.txt", "0 1 100 1\n2 0 7 1\n")};

    NetworkRun run = read_whole(files);
    CHECK(run.routes.empty());
    CHECK(recorded_congestion(Communicator::without_mpi(), run.traffic).hop_bytes == 107);

    files.topology = "torus:5";
    files.mapping = scratch.write("mapping.txt", "0\n1\n4\n");
    files.routes = scratch.write("routes.txt",
                                 "Hop 1: [2-0] 2 (4) -> 3 (3)\nHop 2: [2-0] 3 (3) -> 2 (2)\n"
                                 "Hop 3: [2-0] 2 (2) -> 1 (1)\nHop 4: [2-0] 1 (1) -> 0 (0)\n");
    run = read_whole(files);
    CHECK(run.routes == Routes{{}, {4, 3, 2, 1, 0}});
    CHECK(all_routes(run) == Routes{{0, 1}, {4, 3, 2, 1, 0}});
    CHECK(count_differing_hops(Communicator::without_mpi(), run.traffic, {1, 4}) == 1);

    files.mapping.reset();
    CHECK_THROWS_WITH(read_run(world(), files), ContainsSubstring("does not start at its source's node"));
}

TEST_CASE("recorded routes alone give the machine, and a second run can share it") {
    const Scratch scratch;
    const std::string routes = scratch.write("routes.txt",
                                             "Hop 1: [0-4] 0 (0 0) -> 2 (1 0)\nHop 1: [1-5] 1 (0 1) -> 2 (1 0)\n"
                                             "Hop 1: [4-2] 4 (2 0) -> 2 (1 0)\n");
    std::string warning;
    const NetworkRun first = read_whole({.routes = routes}, {.warn = [&](const std::string& text) { warning = text; }});
    CHECK_THAT(warning, ContainsSubstring("2 routes stop early"));
    CHECK_FALSE(first.has_sizes);
    CHECK(first.mapping == Mapping{0, 0, 1, 1, 2, 2});
    CHECK(all_routes(first) == Routes{{0, 1, 2}, {0, 1, 2}, {2, 1}});

    const NetworkRun second =
        read_run(world(), {.profile = scratch.write("profile.txt", "3 0 9\n"), .same_machine_as = &first});
    CHECK(second.topology->nodes == 3);
    CHECK(second.mapping == Mapping{0, 0, 1, 1});
}

TEST_CASE("files that make no run are refused") {
    const Scratch scratch;
    const std::string profile = scratch.write("profile.txt", "0 5 1\n");
    const std::string routes = scratch.write("routes.txt", "Hop 1: [0-5] 0 (7) -> 5 (9)\n");
    CHECK_THROWS_AS(read_run(world(), {}), Error);
    CHECK_THROWS_AS(read_run(world(), {.profile = profile, .ranks_per_node = 0}), Error);
    CHECK_THROWS_WITH(read_run(world(), {.profile = profile, .mapping = profile}),
                      ContainsSubstring("needs a topology"));
    CHECK_THROWS_WITH(read_run(world(), {.routes = routes, .topology = "mesh:4"}),
                      ContainsSubstring("beyond the machine"));
    const NetworkRun recorded = read_run(world(), {.routes = routes});
    CHECK(recorded.mapping == Mapping{0, -1, -1, -1, -1, 1});
    CHECK_THROWS_WITH(read_run(world(), {.profile = profile, .same_machine_as = &recorded}),
                      ContainsSubstring("needs routes of its own"));
}

}  // namespace
}  // namespace semigrid::test
