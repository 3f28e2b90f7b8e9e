#include <semigrid/io/detail/shared_files.hpp>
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

TEST_CASE("ranks that do not see rank 0's file or folder get a copy", "[cluster]") {
    const Scratch scratch;
    const std::string file = scratch.write("a", "first");
    scratch.write("b", "second");
    const auto text_of = [](const std::string& path) {
        return (std::ostringstream() << std::ifstream(path).rdbuf()).str();
    };
    const auto on_rank_0 = [&](const std::string& path) { return world().rank() == 0 ? path : "/nowhere/a"; };
    CHECK(detail::LocalCopy(world(), file).path() == file);
    CHECK(text_of(detail::LocalCopy(world(), on_rank_0(file)).path()) == "first");
    CHECK(text_of(detail::LocalCopy(world(), on_rank_0(scratch.path(""))).path() + "/b") == "second");
    const std::string copy = detail::LocalCopy(world(), on_rank_0(file)).path();
    CHECK(std::filesystem::exists(copy) == (world().rank() == 0));
}

}  // namespace
}  // namespace semigrid::test
