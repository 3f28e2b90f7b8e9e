// What the network functions refuse, and that every rank hears of it.
#include <semigrid/algorithms/network/remap/quadratic_assignment.hpp>
#include <semigrid/algorithms/network/remap/remap.hpp>
#include <semigrid/algorithms/network/reroute.hpp>
#include <semigrid/algorithms/network/routing.hpp>
#include <semigrid/io/network/mapping_file.hpp>
#include <semigrid/io/network/profile.hpp>
#include <semigrid/io/network/route_file.hpp>
#include <semigrid/io/network/topology.hpp>
#include <semigrid/test/support/data_limit.hpp>
#include <semigrid/test/support/network.hpp>
#include <semigrid/test/support/scratch.hpp>

namespace semigrid::test {
namespace {

/// The message of the Error that `work` throws, or nothing.
std::string error_of(const std::function<void()>& work) {
    try {
        work();
    } catch (const Error& error) {
        return error.what();
    }
    return "";
}

/// Two flows on a line of four nodes.
struct SmallJob {
    Topology line = lattice_topology({{4, false}});
    Traffic traffic{{{0, 1, 10}, {1, 3, 20}}, 4};
    Mapping mapping = consecutive_mapping(4, 1);
    Routes routes = route_traffic(line, traffic, mapping);
    Congestion loads = congestion(world(), line, traffic, mapping, "", routes);
};

TEST_CASE_METHOD(SmallJob, "the rerouter refuses a hop that is no link, and keeps its loads") {
    Rerouter rerouter(line, loads.link_load);
    for (std::vector<int> route : {std::vector{0, 1, 3}, {0, 4}, {-1, 0}, {4, 3}}) {
        CAPTURE(route);
        CHECK_THROWS_AS(rerouter.improve(route, 10, Minimize::load), Error);
        CHECK(std::ranges::equal(rerouter.link_load(), loads.link_load));
    }
    CHECK_THROWS_AS(rerouter.improve(routes[0], -1, Minimize::load), Error);
}

TEST_CASE_METHOD(SmallJob, "a route that leaves the links is refused wherever it is given") {
    routes[1] = GENERATE(std::vector{1, 3}, std::vector{1 << 30, 3});
    const auto says_no_link = ContainsSubstring("which is no ");
    const FlowSelection both{{0, 1}, {0, 0}};
    CHECK_THAT(error_of([&] { congestion(world(), line, traffic, mapping, "", routes); }), says_no_link);
    CHECK_THAT(error_of([&] { top_routes(world(), 5, RouteMetric::load, line, traffic, routes, loads); }),
               says_no_link);
    CHECK_THAT(error_of([&] { reroute(world(), line, traffic, routes, loads, both); }), says_no_link);
    CHECK_THAT(error_of([&] { route_traffic(line, traffic, mapping, "", routes); }), says_no_link);
}

TEST_CASE_METHOD(SmallJob, "routes and mappings that only rank 0 formats are refused on every rank") {
    const Scratch scratch;
    OutputFile file(world(), scratch.path("out.txt"));
    CHECK_THROWS_AS(write_routes(line, traffic, {{0, 2}}, 1, file), Error);
    CHECK_THROWS_AS(write_routes(line, traffic, routes, 0, file), Error);
    CHECK_THROWS_AS(write_routes(line, traffic, {{}, {}, {}}, 1, file), Error);
    const MappingWriter writer(MappingFormat::openmpi, line, {0, 1}, {{0, 1}}, 1);
    CHECK_THROWS_AS(writer.write({0, 4}, file), Error);
    CHECK_THROWS_AS(writer.write({0, 2}, file), Error);
    CHECK_THROWS_AS(MappingWriter(MappingFormat::openmpi, line, {0, -1}, {{0}}, 1), Error);
}

TEST_CASE_METHOD(SmallJob, "counts, positions and sizes that do not fit are refused") {
    const std::vector<Index> missing{2};
    CHECK_THROWS_AS(reroute(world(), line, traffic, routes, loads, {missing, {0}}), Error);
    CHECK_THROWS_AS(remap_whole(line, traffic, mapping, {RemapMethod::exact, {.steps = 10}, missing}), Error);
    CHECK_THROWS_AS(top_routes(world(), 5, RouteMetric::bytes, line, traffic, Routes(3), loads), Error);
    CHECK_THROWS_AS(top_routes(world(), 5, RouteMetric::load, line, traffic, routes, {}), Error);
    CHECK_THROWS_AS(top_routes(world(), std::nan(""), RouteMetric::load, line, traffic, routes, loads), Error);
    CHECK_THROWS_AS(consecutive_mapping(4, 0), Error);
    CHECK_THROWS_AS(Topology().connect(2, {{0, 2}}), Error);
    CHECK_THROWS_AS(lattice_topology({{0, true}}), LocalError);
    CHECK_THROWS_AS((AssignmentProblem{1, {1}, {1}}.cost({1})), Error);
    traffic.flows[0].bytes = -1;
    CHECK_THROWS_AS(congestion(world(), line, traffic, mapping, "", routes), Error);
    CHECK_THROWS_AS(remap_whole(line, traffic, mapping, {.budget = {.steps = 10}}), Error);
}

TEST_CASE_METHOD(SmallJob, "sums of sizes do not wrap") {
    const Index huge = Index{1} << 62;
    const Traffic within_nodes{{{0, 0, huge}, {1, 1, huge}}, 2};
    CHECK_THAT(error_of([&] { congestion(world(), line, within_nodes, mapping); }), ContainsSubstring("2^62"));
    const Scratch scratch;
    const std::string path = scratch.write("profile.txt", "0 1 5\n1 0 9223372036854775807\n");
    CHECK_THAT(error_of([&] { read_profile(world(), path); }), ContainsSubstring("2^56"));
}

TEST_CASE("remapping counts its tables of distances before it makes them") {
    constexpr rlim_t limit = 1'000'000'000;
    if (!DataLimit::leaves_room(limit)) return;
    const Topology ring = lattice_topology({{16384, true}});
    const DataLimit lowered(limit);
    CHECK_THAT(error_of([&] {
                   remap_whole(ring, {{{0, 1, 10}}, 2}, {0, 5}, {.budget = {.steps = 10}});
               }),
               ContainsSubstring("the table of distances for remapping needs about"));
}

}  // namespace
}  // namespace semigrid::test
