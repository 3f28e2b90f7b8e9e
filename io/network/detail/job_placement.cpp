#include <semigrid/io/network/detail/job_placement.hpp>

#include <fmt/format.h>

#include <map>
#include <numeric>
#include <set>
#include <utility>

#include <semigrid/io/network/detail/host_index.hpp>
#include <semigrid/io/network/detail/host_names.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {
namespace {

std::vector<int> first_nodes(std::size_t count) {
    std::vector<int> nodes(count);
    std::iota(nodes.begin(), nodes.end(), 0);
    return nodes;
}

Index total_of(const std::vector<int>& counts) { return std::accumulate(counts.begin(), counts.end(), Index{0}); }

/// Each host takes all that it can before the next gets any, as under mpirun.
std::vector<int> packed_counts(std::vector<int> room, int ranks) {
    for (int& count : room) {
        count = std::min(count, ranks);
        ranks -= count;
    }
    return room;
}

/// The hosts that have room take one more in turn, as under srun: 10 on 3 are 4, 3 and 3.
std::vector<int> even_counts(const std::vector<int>& room, int ranks) {
    std::vector<int> counts(room.size());
    for (std::vector<int> open = first_nodes(room.size()); ranks > 0 && !open.empty();) {
        std::erase_if(open, [&](int host) { return counts[host] == room[host]; });
        for (std::size_t k = 0; k < open.size() && ranks > 0; ++k, --ranks) ++counts[open[k]];
    }
    return counts;
}

}  // namespace

JobPlacer::JobPlacer(const Communicator& comm, const RunFiles& files, const Topology& topology,
                     const Feedback& feedback)
    : files_(files), topology_(topology), feedback_(feedback) {
    if (files.mapping) mapping_ = read_mapping_file(comm, *files.mapping, topology);
    if (files.hosts) {
        hosts_ = read_hosts(comm, *files.hosts);
    } else if (files.use_slurm_allocation) {
        slurm_ = slurm_allocation(comm);
    }
}

std::optional<Index> JobPlacer::most_ranks(int ranks_per_node) const {
    if (mapping_) return std::ssize(mapping_->nodes) + std::ssize(mapping_->hosts);
    if ((hosts_ || slurm_) && !files_.ranks_per_node) return std::nullopt;
    return Index{topology_.nodes} * ranks_per_node;
}

JobPlacer::Placement JobPlacer::place(int ranks, int ranks_per_node) const {
    if (mapping_) return mapping_->hosts.empty() ? by_node_numbers(mapping_->nodes) : by_host_names(mapping_->hosts);
    if (hosts_) return by_hosts(*hosts_, ranks);
    if (slurm_ && holds(*slurm_, ranks)) return by_hosts(*slurm_, ranks);
    if (slurm_) {
        feedback_.warn(fmt::format(
            "SLURM_JOB_NODELIST is not used: this Slurm job's {} nodes and their tasks do not fit {} ranks on {}",
            slurm_->names.size(), ranks, topology_.name));
    }
    return by_guess(ranks, ranks_per_node);
}

/// The user may be studying some other job from within this one. So the allocation must have room for the ranks, and
/// where the topology does not know its hosts, no more than that.
bool JobPlacer::holds(const HostList& hosts, int ranks) const {
    const Index count = std::ssize(hosts.names);
    const bool is_known = find_hosts(topology_, hosts.names, hosts.origin) ||
                          (are_cray_names(hosts.names) && topology_.name.starts_with("dragonfly:"));
    if (!is_known && count > topology_.nodes) return false;
    if (const auto each = files_.ranks_per_node) {
        const Index needed = (Index{ranks} + *each - 1) / *each;
        return is_known ? needed <= count : needed == count;
    }
    if (hosts.ranks.empty()) return is_known ? count > 1 : count == ranks;
    return is_known ? ranks <= total_of(hosts.ranks) : ranks == total_of(hosts.ranks);
}

std::optional<std::vector<int>> JobPlacer::locate(const HostList& hosts) const {
    if (auto nodes = find_hosts(topology_, hosts.names, hosts.origin)) return nodes;
    auto nodes = place_cabinets(topology_, hosts.names, hosts.origin);
    if (nodes) {
        feedback_.warn(hosts.origin +
                       ": each cabinet of these Cray EX names is taken for a group of the dragonfly; the routers "
                       "within it are a guess from chassis and slot");
    } else if (hosts.may_be_missing_file) {
        throw Error(
            fmt::format("--hosts: {} is no file, and no host of {}", in_quotes(hosts.names[0]), topology_.name));
    }
    return nodes;
}

Allocation JobPlacer::renamed(const HostList& hosts, std::vector<int> nodes) const {
    const char* const cabinets =
        are_cray_names(hosts.names) ? "; only on a dragonfly: topology do the cabinets count as groups" : "";
    feedback_.warn(fmt::format("{}: {} has none of these hosts, so they only rename {} of its nodes, in order{}",
                               hosts.origin, topology_.name, nodes.size(), cabinets));
    return {std::move(nodes), hosts.names};
}

std::pair<Allocation, bool> JobPlacer::allocate(const HostList& hosts) const {
    if (std::optional<std::vector<int>> nodes = locate(hosts)) return {{std::move(*nodes), hosts.names}, true};
    if (std::ssize(hosts.names) > topology_.nodes) {
        throw Error(fmt::format("{}: {} has none of these {} hosts, and only {} nodes", hosts.origin, topology_.name,
                                hosts.names.size(), topology_.nodes));
    }
    return {renamed(hosts, first_nodes(hosts.names.size())), false};
}

Allocation JobPlacer::in_name_order(std::vector<int> nodes) const {
    Allocation allocation{std::move(nodes)};
    if (!has_host_names(topology_)) return allocation;
    std::ranges::sort(allocation.nodes,
                      [&](int a, int b) { return comes_first_by_name(topology_.labels[a], topology_.labels[b]); });
    for (const int node : allocation.nodes) allocation.hosts.push_back(topology_.labels[node]);
    return allocation;
}

JobPlacer::Placement JobPlacer::by_node_numbers(const Mapping& mapping) const {
    const std::set<int> used(mapping.begin(), mapping.end());
    const std::optional<HostList>& hosts = hosts_ ? hosts_ : slurm_;
    const std::optional<std::vector<int>> nodes = hosts ? locate(*hosts) : std::nullopt;
    if (nodes) {
        std::set<int> outside = used;
        for (const int node : *nodes) outside.erase(node);
        if (outside.empty()) return {mapping, {*nodes, hosts->names}};
        if (hosts_ && has_host_names(topology_)) {
            throw Error(fmt::format("{}: the node {} is not among --hosts", files_.mapping.value_or(""),
                                    topology_.label(*outside.begin())));
        }
    }
    if (hosts_ || (slurm_ && !has_host_names(topology_))) {
        const std::size_t count = hosts->names.size();
        if (count == used.size()) return {mapping, renamed(*hosts, {used.begin(), used.end()})};
        if (std::cmp_equal(count, topology_.nodes)) return {mapping, renamed(*hosts, first_nodes(count))};
        if (hosts_) {
            throw Error(fmt::format("--hosts must name the job's {} nodes or the machine's {}, and there are {} names",
                                    used.size(), topology_.nodes, count));
        }
    }
    return {mapping, in_name_order({used.begin(), used.end()})};
}

JobPlacer::Placement JobPlacer::by_host_names(const std::vector<std::string>& host_of_rank) const {
    const std::set<std::string, decltype(&comes_first_by_name)> distinct(host_of_rank.begin(), host_of_rank.end(),
                                                                         &comes_first_by_name);
    const HostList named{files_.mapping.value_or(""), {distinct.begin(), distinct.end()}};
    const HostList& hosts = hosts_ ? *hosts_ : named;
    Placement placement{.allocation = allocate(hosts).first};

    // A topology of the allocation alone lets the mapping spell the hosts as freely as --hosts may.
    const Topology allocated{.name = "--hosts", .nodes = static_cast<int>(hosts.names.size()), .labels = hosts.names};
    std::optional<std::vector<int>> positions = find_hosts(allocated, named.names, named.origin);
    if (!positions) throw Error(named.origin + ": none of its hosts is among --hosts");
    std::map<std::string, int> node_of;
    for (std::size_t k = 0; k < named.names.size(); ++k)
        node_of[named.names[k]] = placement.allocation.nodes[(*positions)[k]];
    for (const std::string& host : host_of_rank) placement.mapping.push_back(node_of[host]);
    return placement;
}

std::vector<int> JobPlacer::ranks_on_each(const HostList& hosts, int ranks) const {
    const std::size_t count = hosts.names.size();
    const std::vector<int> room = files_.ranks_per_node ? std::vector(count, *files_.ranks_per_node)
                                  : hosts.ranks.empty() ? std::vector(count, ranks)
                                                        : hosts.ranks;
    if (total_of(room) < ranks) {
        throw Error(fmt::format("{}: the {} hosts take {} ranks, and the job has {}; see --ranks-per-node",
                                hosts.origin, count, total_of(room), ranks));
    }
    if (hosts.is_interleaved && !files_.ranks_per_node)
        feedback_.warn(hosts.origin + ": the ranks fill the hosts in turn; for each rank's own host, give --mapping");
    if (files_.ranks_per_node || (hosts_ && !hosts.ranks.empty())) return packed_counts(room, ranks);
    std::vector<int> counts = even_counts(room, ranks);
    if (counts != hosts.ranks && counts.front() > 1) {
        feedback_.warn(
            fmt::format("{}: the {} ranks are dealt evenly, as srun does, with {} on the first host; "
                        "--ranks-per-node overrules that",
                        hosts.origin, ranks, counts.front()));
    }
    return counts;
}

JobPlacer::Placement JobPlacer::by_hosts(HostList hosts, int ranks) const {
    const auto [allocation, is_located] = allocate(hosts);
    if (!is_located && ranks <= std::ssize(hosts.names)) hosts.ranks.clear();  // renaming alone moves no rank
    if (!is_located && !files_.ranks_per_node && hosts.ranks.empty() && ranks > std::ssize(hosts.names)) {
        throw Error(fmt::format("--hosts must name the job's {} nodes, and there are {} names; see --ranks-per-node",
                                ranks, hosts.names.size()));
    }
    Placement placement{.allocation = allocation};
    const std::vector<int> counts = ranks_on_each(hosts, ranks);
    for (std::size_t k = 0; k < counts.size(); ++k)
        placement.mapping.insert(placement.mapping.end(), counts[k], placement.allocation.nodes[k]);
    return placement;
}

/// The first nodes by name, of the first fabric that has enough.
JobPlacer::Placement JobPlacer::by_guess(int ranks, int ranks_per_node) const {
    Mapping mapping = consecutive_mapping(ranks, ranks_per_node);
    const std::size_t needed = mapping.empty() ? 0 : mapping.back() + 1;
    if (std::cmp_greater(needed, topology_.nodes)) {
        throw Error(fmt::format("{}: rank {} is beyond the machine, which ends at {}",
                                files_.profile.value_or(files_.routes.value_or("")), ranks - 1,
                                Index{topology_.nodes} * ranks_per_node - 1));
    }
    if (!has_host_names(topology_)) return {mapping, {first_nodes(needed)}, true};
    std::vector<int> nodes = in_name_order(first_nodes(topology_.nodes)).nodes;
    for (std::vector<int> rest = nodes; !rest.empty() && rest.size() >= needed;) {
        const std::vector<int> hops = topology_.hops_from(rest.front());
        const auto others = std::stable_partition(rest.begin(), rest.end(), [&](int node) { return hops[node] >= 0; });
        if (std::cmp_greater_equal(others - rest.begin(), needed)) {
            nodes = rest;
            break;
        }
        rest.erase(rest.begin(), others);
    }
    nodes.resize(needed);
    for (int& node : mapping) node = nodes[node];
    return {mapping, in_name_order(nodes), true};
}

}  // namespace semigrid::detail
