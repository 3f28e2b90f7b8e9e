#include <semigrid/primitives/parallel/machine.hpp>

#include <fmt/core.h>
#include <omp.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>

namespace semigrid {
namespace {

/// Calls read(folder) for this process's control group (version 2) and each one above it.
template <class Read>
void for_each_control_group(Read read) {
    const std::filesystem::path root = "/sys/fs/cgroup";
    read(root);
    std::ifstream groups("/proc/self/cgroup");
    for (std::string line; std::getline(groups, line);) {
        if (!line.starts_with("0::/")) continue;
        for (std::filesystem::path group = line.substr(4); !group.empty(); group = group.parent_path())
            read(root / group);
    }
}

double node_memory() {
    double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
    for_each_control_group([&](const std::filesystem::path& group) {
        for (const char* name : {"memory.max", "memory/memory.limit_in_bytes"}) {
            if (double limit = 0; std::ifstream(group / name) >> limit) bytes = std::min(bytes, limit);
        }
    });
    return bytes;
}

double process_memory() {
    double bytes = Min::identity<double>();
    for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
        if (rlimit limit{}; getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
            bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
        }
    }
    return bytes;
}

/// A container may see every core and be allowed the time of only a few.
double core_quota() {
    double cores = Min::identity<double>();
    for_each_control_group([&](const std::filesystem::path& group) {
        double quota = 0;
        double period = 0;
        if (std::ifstream(group / "cpu.max") >> quota >> period) cores = std::min(cores, quota / period);
    });
    return cores;
}

cpu_set_t allowed_cores() {
    cpu_set_t cores;
    CPU_ZERO(&cores);
    sched_getaffinity(0, sizeof(cores), &cores);
    // Under OMP_PROC_BIND the runtime has already pinned this thread to one of its places.
    for (int place = 0; place < omp_get_num_places(); ++place) {
        std::vector<int> ids(static_cast<std::size_t>(omp_get_place_num_procs(place)));
        omp_get_place_proc_ids(place, ids.data());
        for (const int id : ids) CPU_SET(id, &cores);
    }
    return cores;
}

}  // namespace

int fair_thread_count(const Communicator& comm) {
    const Communicator node = comm.node();
    const cpu_set_t mine = allowed_cores();
    const std::vector<cpu_set_t> all = node.all_gather(mine);
    double share = 0;
    for (int core = 0; core < CPU_SETSIZE; ++core) {
        if (!CPU_ISSET(core, &mine)) continue;
        const auto users =
            std::count_if(all.begin(), all.end(), [&](const cpu_set_t& set) { return CPU_ISSET(core, &set); });
        share += 1.0 / static_cast<double>(users);
    }
    return std::max(1, static_cast<int>(std::min(share, core_quota() / node.size()) + 1e-6));
}

double memory_of_each_rank(const Communicator& comm) {
    return comm.all_reduce<Min>(std::min(node_memory() / comm.node().size(), process_memory()));
}

void require_memory(const Communicator& comm, double bytes, const std::string& what) {
    constexpr double never_a_problem = 64e6;
    if (comm.all_reduce<Max>(bytes) < never_a_problem) return;
    const double on_node = comm.node().all_reduce<Plus>(bytes);
    const auto check = [&](double needed, double available, const char* where) {
        if (needed <= available) return;
        throw LocalError(fmt::format("{} needs about {:.1f} GB {}, where {:.1f} GB may be used", what, needed / 1e9,
                                     where, available / 1e9));
    };
    agree(comm, [&] {
        check(on_node, node_memory(), "of memory on one node");
        check(bytes, process_memory(), "of memory in one process");
    });
}

}  // namespace semigrid
