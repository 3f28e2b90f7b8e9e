#include <semigrid/io/detail/shared_files.hpp>
#include <semigrid/io/network/route_file.hpp>
#include <semigrid/primitives/parallel/machine.hpp>
#include <semigrid/test/support/scratch.hpp>

namespace semigrid::test {
namespace {

TEST_CASE("the limits of control groups of either version are found", "[cluster]") {
    const Scratch scratch;
    const auto put = [&](const std::string& name, const std::string& text) {
        if (world().rank() == 0)
            std::filesystem::create_directories(std::filesystem::path(scratch.path(name)).parent_path());
        scratch.write(name, text);
    };
    put("proc/self/mountinfo",
        "30 24 0:26 / /cg/memory rw shared:9 - cgroup cgroup rw,memory\n"
        "31 24 0:27 /docker/a /cg/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n"
        "32 24 0:28 / /cg/unified rw - cgroup2 cgroup2 rw\n");
    put("cg/memory/memory.limit_in_bytes", "9223372036854771712\n");
    put("cg/memory/slurm/job_7/memory.limit_in_bytes", "4000\n");
    put("cg/memory/slurm/job_7/step_0/memory.limit_in_bytes", "9223372036854771712\n");
    put("cg/memory/slurm/job_8/memory.limit_in_bytes", "1000\n");
    for (const auto& [group, quota] : {std::pair("", "-1\n"), {"inner/", "250000\n"}}) {
        put(std::string("cg/cpu,cpuacct/") + group + "cpu.cfs_quota_us", quota);
        put(std::string("cg/cpu,cpuacct/") + group + "cpu.cfs_period_us", "100000\n");
    }
    put("cg/unified/job/memory.max", "3000\n");
    put("cg/unified/job/cpu.max", "max 100000\n");
    put("cg/unified/job/task/memory.max", "max\n");
    put("cg/unified/job/task/cpu.max", "150000 100000\n");
    const auto limits_in = [&](const std::string& groups) {
        put("proc/self/cgroup", groups);
        const auto limits = detail::control_group_limits(scratch.path(""));
        return std::pair(limits.bytes, limits.cores);
    };
    CHECK(limits_in("4:memory:/slurm/job_7/step_0\n3:cpuset:/\n2:cpu,cpuacct:/docker/a/inner\n0::/\n") ==
          std::pair(4000.0, 2.5));
    CHECK(limits_in("0::/job/task\n") == std::pair(3000.0, 1.5));
}

TEST_CASE("ranks that do not see a route file get rank 0's", "[cluster]") {
    const Scratch scratch;
    const std::string file = scratch.write("a", "Hop 1: [0-1] 0 (0 0) -> 1 (1 0)\nHop 1: [2-1] 2 (2 0) -> 1 (1 0)\n");
    const RouteFile routes(world(), world().rank() == 0 ? file : "/nowhere/a");
    CHECK(routes.routes(routes.learn_topology(), routes.traffic(), {0, 1, 2}) == Routes{{0, 1}, {2, 1}});
}

TEST_CASE("lists are broadcast whole, also in several messages", "[cluster]") {
    const TuningScope short_messages({.message_bytes_limit = 12});
    const std::vector<std::string> names{"", "a name of some length", "", std::string("\0\n", 2)};
    const std::vector<double> numbers{1.5, -2, 1e300};
    CHECK(from_rank_0(world(), [&] { return std::vector(names); }) == names);
    CHECK(from_rank_0(world(), [&] { return std::vector(numbers); }) == numbers);
    CHECK_THROWS_AS(on_rank_0(world(), [] { throw LocalError("on one rank"); }), Error);
}

}  // namespace
}  // namespace semigrid::test
