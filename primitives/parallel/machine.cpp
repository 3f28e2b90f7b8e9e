#include <semigrid/primitives/parallel/machine.hpp>

#include <fmt/format.h>
#include <omp.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <sstream>

namespace semigrid {
namespace {

bool lists(const std::string& with_commas, const std::string& word) {
    return (',' + with_commas + ',').find(',' + word + ',') != std::string::npos;
}

/// This process's group in the hierarchy of version 1 that has `controller`, or with none in that of version 2.
std::optional<std::filesystem::path> own_group(const std::string& root, const std::string& controller) {
    std::ifstream groups(root + "/proc/self/cgroup");
    for (std::string number, controllers, group;
         std::getline(std::getline(std::getline(groups, number, ':'), controllers, ':'), group);) {
        if (lists(controllers, controller)) return group;
    }
    return std::nullopt;
}

/// The folders of that group and of each one above it, as far as they are mounted.
std::vector<std::filesystem::path> group_folders(const std::string& root, const std::string& controller) {
    std::vector<std::filesystem::path> folders;
    const auto group = own_group(root, controller);
    std::ifstream mounts(root + "/proc/self/mountinfo");
    for (std::string line; group && std::getline(mounts, line);) {
        std::string ignored;
        std::string top_group;
        std::string mount_point;
        std::string type;
        std::string options;
        std::istringstream(line) >> ignored >> ignored >> ignored >> top_group >> mount_point;
        std::istringstream(line.substr(std::min(line.find(" - "), line.size()))) >> ignored >> type >> ignored >>
            options;
        if (controller.empty() ? type != "cgroup2" : type != "cgroup" || !lists(options, controller)) continue;
        folders.emplace_back(root + mount_point);
        for (const auto& name : group->lexically_relative(top_group)) {
            if (name == "." || name == "..") break;
            folders.push_back(folders.back() / name);
        }
    }
    return folders;
}

double node_memory() {
    const double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
    return std::min(bytes, detail::control_group_limits().bytes);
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

void require_room(const Communicator& comm, double bytes, double bytes_mapped, const std::string& what) {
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
        check(bytes + bytes_mapped, process_memory(), "of memory in one process");
    });
}

}  // namespace

detail::ControlGroupLimits detail::control_group_limits(const std::string& root) {
    ControlGroupLimits limits;
    // "max" is no number, and version 1 writes -1 for no quota.
    const auto lower = [](double& limit, std::istream&& file, double unit = 1) {
        if (double value = 0; file >> value && value > 0 && unit > 0) limit = std::min(limit, value / unit);
    };
    for (const auto& folder : group_folders(root, "")) {
        lower(limits.bytes, std::ifstream(folder / "memory.max"));
        std::string quota;
        double period = 0;
        std::ifstream(folder / "cpu.max") >> quota >> period;
        lower(limits.cores, std::istringstream(quota), period);
    }
    for (const auto& folder : group_folders(root, "memory"))
        lower(limits.bytes, std::ifstream(folder / "memory.limit_in_bytes"));
    for (const auto& folder : group_folders(root, "cpu")) {
        double period = 0;
        std::ifstream(folder / "cpu.cfs_period_us") >> period;
        lower(limits.cores, std::ifstream(folder / "cpu.cfs_quota_us"), period);
    }
    return limits;
}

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
    return std::max(1, static_cast<int>(std::min(share, detail::control_group_limits().cores / node.size()) + 1e-6));
}

double memory_of_each_rank(const Communicator& comm) {
    return comm.all_reduce<Min>(std::min(node_memory() / comm.node().size(), process_memory()));
}

void require_memory(const Communicator& comm, double bytes, const std::string& what) {
    require_room(comm, bytes, 0, what);
}

void require_memory_at_start(const Communicator& comm, double bytes, const std::string& what) {
    double pages = 0;
    std::ifstream("/proc/self/statm") >> pages;
    require_room(comm, bytes, pages * getpagesize(), what);
}

}  // namespace semigrid
