#include <semigrid/io/network/detail/job_placement.hpp>

#include <fmt/format.h>

#include <map>
#include <numeric>
#include <set>
#include <utility>

#include <semigrid/io/network/detail/host_index.hpp>
#include <semigrid/io/network/detail/host_names.hpp>
#include <semigrid/io/network/detail/replicated_reading.hpp>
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

/// Each host takes `plane` ranks at a turn, until it has its count.
Mapping dealt_mapping(const std::vector<int>& nodes, std::vector<int> counts, int plane) {
    Mapping mapping;
    for (std::vector<int> open = first_nodes(counts.size()); !open.empty();) {
        for (const int host : open) {
            const int taken = plane == 0 ? counts[host] : std::min(plane, counts[host]);
            mapping.insert(mapping.end(), taken, nodes[host]);
            counts[host] -= taken;
        }
        std::erase_if(open, [&](int host) { return counts[host] == 0; });
    }
    return mapping;
}

/// Naming a job's hosts does not change how Slurm deals its tasks. As many others may be the same under other names.
HostList laid_out_like(const HostList& job, HostList hosts, int ranks) {
    if (hosts.names.size() != job.names.size()) return hosts;
    std::map<std::string, int> tasks_on;
    for (std::size_t k = 0; k < job.names.size(); ++k) tasks_on[job.names[k]] = job.ranks.empty() ? 0 : job.ranks[k];
    const bool are_its_own =
        std::ranges::all_of(hosts.names, [&](const auto& name) { return tasks_on.contains(name); });
    if (job.plane != 0) hosts.plane = are_its_own ? job.plane : -1;
    if (are_its_own && hosts.ranks.empty() && total_of(job.ranks) == ranks) {
        for (const std::string& name : hosts.names) hosts.ranks.push_back(tasks_on[name]);
    }
    return hosts;
}

}  // namespace

JobPlacer::JobPlacer(const Communicator& comm, const RunFiles& files, const Topology& topology)
    : comm_(comm), files_(files), topology_(topology) {
    if (files.mapping) mapping_ = read_mapping_file(comm, *files.mapping, topology);
    if (files.hosts) hosts_ = read_hosts(comm, *files.hosts);
    if (files.use_slurm_allocation) slurm_ = slurm_allocation(comm);
    if (!slurm_ || hosts_) return;
    const auto nodes = find_hosts(topology, slurm_->names, slurm_->origin);
    slurm_is_here_ = nodes || (are_cray_names(slurm_->names) && topology.name.starts_with("dragonfly:"));
    if (mapping_ && !nodes && has_host_names(topology)) slurm_.reset();  // the user is studying another machine
    if (nodes && !std::ranges::is_sorted(*nodes)) {
        const std::optional<bool> follows_topology = slurm_follows_topology(comm);
        slurm_fills_by_name_ = follows_topology ? std::optional(!*follows_topology) : std::nullopt;
    }
}

int JobPlacer::slurm_tasks() const {
    if (!slurm_ || !slurm_is_here_ || mapping_ || files_.ranks_per_node) return 0;
    return static_cast<int>(std::min(total_of(slurm_->ranks), detail::most_ranks));
}

std::optional<Index> JobPlacer::most_ranks(int ranks_per_node) const {
    if (mapping_) return std::ssize(mapping_->nodes) + std::ssize(mapping_->hosts);
    if ((hosts_ || slurm_) && !files_.ranks_per_node) return std::nullopt;
    return Index{topology_.nodes} * ranks_per_node;
}

JobPlacer::Placement JobPlacer::place(const Traffic& share, int ranks_per_node) const {
    const int ranks = share.ranks;
    if (mapping_) return mapping_->hosts.empty() ? by_node_numbers(mapping_->nodes) : by_host_names(mapping_->hosts);
    if (hosts_) return by_hosts(slurm_ ? laid_out_like(*slurm_, *hosts_, ranks) : *hosts_, ranks);
    if (!slurm_ || (!slurm_is_here_ && !matches(*slurm_, ranks))) return by_default(ranks, ranks_per_node);
    if (slurm_fills_by_name_ == false) {
        throw Error(
            "this Slurm fills a job's nodes in the topology's order, which here is not that of their names; give "
            "--hosts in the order in which `srun -l hostname` numbers them");
    }
    if (slurm_->has_only_room && ranks == slurm_tasks()) refuse_mostly_silent_job(share);
    return by_hosts(*slurm_, ranks);
}

void JobPlacer::refuse_mostly_silent_job(const Traffic& share) const {
    int last_heard = -1;
    for (const Flow& flow : share.flows) last_heard = std::max({last_heard, flow.source, flow.destination});
    last_heard = comm_.all_reduce<Max>(last_heard);
    if (2 * (last_heard + 1) >= share.ranks) return;
    throw Error(
        fmt::format("this Slurm job has room for {} tasks, and the profile ends at rank {}; say how its "
                    "ranks lay with --ranks-per-node or --mapping",
                    share.ranks, last_heard));
}

/// The user may be studying some other job from within this one, so its hosts name a generated machine's nodes only
/// if they take just these ranks.
bool JobPlacer::matches(const HostList& hosts, int ranks) const {
    const Index count = std::ssize(hosts.names);
    if (count > topology_.nodes) return false;
    if (const auto each = files_.ranks_per_node) return (Index{ranks} + *each - 1) / *each == count;
    return ranks == (hosts.ranks.empty() ? count : total_of(hosts.ranks));
}

/// Nothing on a generated topology, whose nodes the hosts only name.
std::optional<Allocation> JobPlacer::locate(const HostList& hosts) const {
    if (auto nodes = find_hosts(topology_, hosts.names, hosts.origin))
        return Allocation{std::move(*nodes), hosts.names, hosts_ || slurm_fills_by_name_ == true};
    if (auto nodes = place_cabinets(topology_, hosts.names, hosts.origin)) {
        return Allocation{
            std::move(*nodes), hosts.names, true,
            "each cabinet is a group of the dragonfly, and the routers within it are a model, by chassis and slot"};
    }
    if (hosts.may_be_missing_file)
        throw Error(
            fmt::format("--hosts: {} is no file, and no host of {}", in_quotes(hosts.names[0]), topology_.name));
    if (!has_host_names(topology_)) return std::nullopt;
    throw Error(
        fmt::format("{}: {} has none of these hosts, which are called like {}; give --hosts with its own, like {}",
                    hosts.origin, topology_.name, in_quotes(hosts.names[0]), in_quotes(topology_.labels[0])));
}

Allocation JobPlacer::allocate(const HostList& hosts) const {
    if (std::optional<Allocation> located = locate(hosts)) return std::move(*located);
    if (std::ssize(hosts.names) > topology_.nodes) {
        throw Error(fmt::format("{}: {} has none of these {} hosts, and only {} nodes", hosts.origin, topology_.name,
                                hosts.names.size(), topology_.nodes));
    }
    return {first_nodes(hosts.names.size()), hosts.names};
}

Allocation JobPlacer::in_name_order(std::vector<int> nodes) const {
    Allocation allocation{std::move(nodes)};
    if (!has_host_names(topology_)) return allocation;
    std::ranges::sort(allocation.nodes,
                      [&](int a, int b) { return comes_first_by_name(topology_.labels[a], topology_.labels[b]); });
    for (const int node : allocation.nodes) allocation.hosts.push_back(topology_.labels[node]);
    allocation.has_known_order = std::ranges::is_sorted(allocation.nodes);
    return allocation;
}

JobPlacer::Placement JobPlacer::by_node_numbers(const Mapping& mapping) const {
    const std::set<int> used(mapping.begin(), mapping.end());
    const std::optional<HostList>& hosts = hosts_ ? hosts_ : slurm_;
    if (const std::optional<Allocation> located = hosts ? locate(*hosts) : std::nullopt) {
        std::set<int> outside = used;
        for (const int node : located->nodes) outside.erase(node);
        if (outside.empty()) return {mapping, *located};
        if (hosts_ && has_host_names(topology_)) {
            throw Error(fmt::format("{}: the node {} is not among --hosts", files_.mapping.value_or(""),
                                    topology_.label(*outside.begin())));
        }
    }
    if (hosts_ || (slurm_ && !has_host_names(topology_))) {
        const std::size_t count = hosts->names.size();
        if (count == used.size()) return {mapping, {{used.begin(), used.end()}, hosts->names}};
        if (std::cmp_equal(count, topology_.nodes)) return {mapping, {first_nodes(count), hosts->names}};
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
    Placement placement{.allocation = allocate(hosts)};
    if (!hosts_) placement.allocation.has_known_order = std::ranges::is_sorted(placement.allocation.nodes);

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
        throw Error(fmt::format("{}: the {} hosts take {} ranks, and the job has {}; see --hosts and --ranks-per-node",
                                hosts.origin, count, total_of(room), ranks));
    }
    if (files_.ranks_per_node || (hosts_ && !hosts.ranks.empty())) return packed_counts(room, ranks);
    std::vector<int> counts = even_counts(room, ranks);
    const bool has_one_reading = hosts.ranks.empty() ? counts.front() == counts.back() || counts.front() == 1
                                                     : counts == packed_counts(room, ranks);
    if (has_one_reading) return counts;
    throw Error(
        fmt::format("{}: srun deals {} ranks evenly over these {} hosts, and mpirun fills one host after another; say "
                    "how they lay with --ranks-per-node, --mapping, or --hosts with a count for each",
                    hosts.origin, ranks, count));
}

JobPlacer::Placement JobPlacer::by_hosts(HostList hosts, int ranks) const {
    const bool only_names_nodes = !locate(hosts);
    const bool has_a_host_for_each = ranks <= std::ssize(hosts.names);
    if (only_names_nodes && has_a_host_for_each) hosts.ranks.clear();  // naming alone moves no rank
    if (only_names_nodes && !files_.ranks_per_node && hosts.ranks.empty() && !has_a_host_for_each) {
        throw Error(fmt::format("--hosts must name the job's {} nodes, and there are {} names; see --ranks-per-node",
                                ranks, hosts.names.size()));
    }
    const Allocation allocation = allocate(hosts);
    const std::vector<int> counts = ranks_on_each(hosts, ranks);
    const bool fills_in_turn = files_.ranks_per_node || std::ranges::max(counts) <= 1;
    if (!fills_in_turn && (hosts.is_interleaved || hosts.plane < 0)) {
        throw Error(fmt::format(
            "{}: {}; give each rank's host as --mapping, or --ranks-per-node if they fill one host after another",
            hosts.origin,
            hosts.is_interleaved ? "a host comes again after others, and launchers read that in different ways"
                                 : "SLURM_DISTRIBUTION does not tell how the job's ranks lay"));
    }
    return {dealt_mapping(allocation.nodes, counts, fills_in_turn ? 0 : hosts.plane), allocation};
}

/// A generated machine's first nodes, or all of one that has names, by name.
JobPlacer::Placement JobPlacer::by_default(int ranks, int ranks_per_node) const {
    Mapping mapping = consecutive_mapping(ranks, ranks_per_node);
    const std::size_t needed = mapping.empty() ? 0 : mapping.back() + 1;
    if (std::cmp_greater(needed, topology_.nodes)) {
        throw Error(fmt::format("{}: rank {} is beyond the machine, which ends at {}",
                                files_.profile.value_or(files_.routes.value_or("")), ranks - 1,
                                Index{topology_.nodes} * ranks_per_node - 1));
    }
    if (!has_host_names(topology_)) return {mapping, {first_nodes(needed)}, true};
    if (std::cmp_less(needed, topology_.nodes)) {
        throw Error(fmt::format("{}: the job takes {} of its {} nodes; say which with --hosts or --mapping",
                                topology_.name, needed, topology_.nodes));
    }
    const Allocation allocation = in_name_order(first_nodes(needed));
    for (int& node : mapping) node = allocation.nodes[node];
    return {mapping, allocation, true};
}

}  // namespace semigrid::detail
