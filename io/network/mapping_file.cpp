#include <semigrid/io/network/mapping_file.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>

#include <semigrid/io/network/detail/host_index.hpp>
#include <semigrid/io/network/detail/host_names.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid {
namespace {

std::string for_the_shell(const std::string& path) {
    if (detail::has_only(path, "._-/+,")) return path;
    return fmt::format("'{}'", with_replaced(path, {{'\'', "'\\''"}}));
}

bool names_hosts(MappingFormat format) { return format == MappingFormat::openmpi || format == MappingFormat::slurm; }

}  // namespace

MappingWriter::MappingWriter(MappingFormat format, const Topology& topology, const Mapping& mapping,
                             const Allocation& allocation, int cores_per_rank)
    : format_(format),
      topology_(topology),
      position_of_node_(static_cast<std::size_t>(topology.nodes), -1),
      ranks_(static_cast<int>(mapping.size())),
      cores_per_rank_(cores_per_rank) {
    if (cores_per_rank < 1) throw Error("a rank has at least one core");
    if (format == MappingFormat::plain) return;
    if (!topology.coordinates.empty())
        throw Error("a launcher's format needs a --topology: recorded routes do not give the ranks' order");
    if (format == MappingFormat::bgq && topology.dimensions.size() != 5)
        throw Error("a Blue Gene/Q map file needs a torus of five dimensions");
    require_nodes(mapping);
    if (!allocation.hosts.empty() && allocation.hosts.size() != allocation.nodes.size())
        throw Error("an allocation has a name for each of its nodes, or none");

    std::map<int, int> ranks_of_node;
    for (const int node : mapping) ranks_per_node_ = std::max(ranks_per_node_, ++ranks_of_node[node]);
    std::vector<int> ranks_on;
    for (std::size_t k = 0; k < allocation.nodes.size(); ++k) {
        const auto entry = ranks_of_node.extract(allocation.nodes[k]);
        if (entry.empty()) continue;
        position_of_node_[entry.key()] = static_cast<int>(ranks_on.size());
        ranks_on.push_back(entry.mapped());
        used_.nodes.push_back(entry.key());
        if (!allocation.hosts.empty()) used_.hosts.push_back(allocation.hosts[k]);
    }
    if (!ranks_of_node.empty())
        throw Error(fmt::format("node {} has ranks, and is not in the allocation", ranks_of_node.begin()->first));
    if (names_hosts(format)) name_hosts();
    if (format == MappingFormat::cray) choose_distribution(ranks_on, allocation);
}

void MappingWriter::require_nodes(const Mapping& mapping) const {
    if (format_ == MappingFormat::plain) return;  // a rank that no recorded route places is at -1
    for (std::size_t rank = 0; rank < mapping.size(); ++rank) {
        if (mapping[rank] < 0 || mapping[rank] >= topology_.nodes)
            throw Error(fmt::format("rank {} is on no node of {}", rank, topology_.name));
    }
}

void MappingWriter::name_hosts() {
    for (const std::string& host : used_.hosts) {
        if (!detail::has_only(host, "._-+")) throw Error(in_quotes(host) + " is no host name");
    }
    if (used_.hosts.size() == used_.nodes.size()) return;
    if (format_ == MappingFormat::slurm)
        throw Error(fmt::format("--hosts must name the job's {} nodes for a Slurm host file", used_.nodes.size()));
    if (used_.nodes.size() == 1) {
        used_.hosts = {"localhost"};
        return;
    }
    for (std::size_t k = 0; k < used_.nodes.size(); ++k) used_.hosts.push_back(fmt::format("+n{}", k));
    warnings_.emplace_back(
        "the rankfile calls the nodes +n0, +n1, ..., which Open MPI 4 takes only inside a scheduler's job; --hosts "
        "gives them names");
}

/// MPICH_RANK_ORDER is one list of ranks, which is cut into nodes as srun would have filled them.
void MappingWriter::choose_distribution(const std::vector<int>& ranks_on, const Allocation& allocation) {
    if (ranks_on.empty()) return;
    const bool is_packed =
        std::all_of(ranks_on.begin(), ranks_on.end() - 1, [&](int n) { return n == ranks_per_node_; });
    const bool is_even = std::is_sorted(ranks_on.rbegin(), ranks_on.rend()) && ranks_on.back() + 1 >= ranks_per_node_;
    if (!is_packed && !is_even) {
        throw Error(
            "MPICH_RANK_ORDER needs the same number of ranks on all nodes but the last, or srun's even deal; "
            "--format slurm takes any");
    }
    srun_layout_ = fmt::format("--nodes={} --ntasks-per-node={} --distribution=block,{}", ranks_on.size(),
                               ranks_per_node_, is_packed ? "Pack" : "NoPack");
    if (used_.nodes.size() < allocation.nodes.size() && !used_.hosts.empty())
        srun_layout_ += " --nodelist=" + for_the_shell(fmt::to_string(fmt::join(used_.hosts, ",")));
    if (!allocation.has_known_order) {
        throw Error(
            "MPICH_RANK_ORDER follows the order in which srun fills the nodes: by name before Slurm 26.05, and by "
            "switch "
            "since. Here the two differ, so give --hosts in srun's order; --format slurm needs none");
    }
    const bool is_by_switch = detail::has_host_names(topology_) && std::ranges::is_sorted(used_.nodes);
    if (!is_by_switch && !std::ranges::is_sorted(used_.hosts, detail::comes_first_by_name)) {
        throw Error(
            "MPICH_RANK_ORDER follows the order in which srun fills the nodes, by name or by switch, and --hosts has "
            "neither; --format slurm takes any order");
    }
}

std::string MappingWriter::line(int rank, int node, int slot) const {
    if (format_ == MappingFormat::plain) return fmt::format("{}\n", node);
    if (format_ == MappingFormat::bgq)
        return fmt::format("{} {}\n", fmt::join(topology_.coordinates_of(node), " "), slot);
    const std::string& host = used_.hosts[position_of_node_[node]];
    if (format_ == MappingFormat::slurm) return host + "\n";
    const Index first_core = Index{slot} * cores_per_rank_;
    if (cores_per_rank_ == 1) return fmt::format("rank {}={} slot={}\n", rank, host, first_core);
    return fmt::format("rank {}={} slot={}-{}\n", rank, host, first_core, first_core + cores_per_rank_ - 1);
}

std::string MappingWriter::rank_order(const Mapping& mapping) const {
    std::vector<std::vector<int>> ranks_at(used_.nodes.size());
    for (int rank = 0; rank < std::ssize(mapping); ++rank) ranks_at[position_of_node_[mapping[rank]]].push_back(rank);
    std::string text;
    for (const std::vector<int>& ranks : ranks_at) text += fmt::format("{}\n", fmt::join(ranks, ","));
    return text;
}

std::string MappingWriter::text(const Mapping& mapping) const {
    require_nodes(mapping);
    const bool needs_position = names_hosts(format_) || format_ == MappingFormat::cray;
    for (std::size_t rank = 0; needs_position && rank < mapping.size(); ++rank) {
        if (position_of_node_[mapping[rank]] < 0)
            throw Error(fmt::format("rank {} is on node {}, which is not one of the job's", rank, mapping[rank]));
    }
    if (format_ == MappingFormat::cray) return rank_order(mapping);
    std::string text;
    std::map<int, int> ranks_on;
    for (int rank = 0; rank < std::ssize(mapping); ++rank) text += line(rank, mapping[rank], ranks_on[mapping[rank]]++);
    return text;
}

void MappingWriter::write(const Mapping& mapping, OutputFile& file) const {
    file.append_once(on_rank_0(file.communicator(), [&] { return text(mapping); }));
}

std::vector<std::string> MappingWriter::launch_lines(const std::string& path) const {
    const std::string file = for_the_shell(path);
    const std::string srun = fmt::format(
        "srun --ntasks={}{}", ranks_, cores_per_rank_ > 1 ? fmt::format(" --cpus-per-task={}", cores_per_rank_) : "");
    switch (format_) {
        case MappingFormat::cray:
            return {fmt::format("{}MPICH_RANK_REORDER_METHOD=3 {} {} ./program",
                                path == "MPICH_RANK_ORDER" ? "" : "cp " + file + " MPICH_RANK_ORDER && ", srun,
                                srun_layout_)};
        case MappingFormat::openmpi: {
            const bool is_relative = !used_.hosts.empty() && used_.hosts.front().starts_with('+');
            // Where it may oversubscribe, Open MPI 5 binds nothing unless it is told to.
            const char* const where = is_relative ? ", inside a scheduler's job" : "";
            return {fmt::format("mpirun -np {} --rankfile {} ./program  # Open MPI 4{}", ranks_, file, where),
                    fmt::format("mpirun -np {} --map-by rankfile:file={} --bind-to core ./program  # Open MPI 5{}",
                                ranks_, file, where)};
        }
        case MappingFormat::slurm:
            return {fmt::format("SLURM_HOSTFILE={} {} --distribution=arbitrary ./program", file, srun)};
        case MappingFormat::bgq:
            return {fmt::format("runjob --np {} --ranks-per-node {} --mapping {} : ./program", ranks_, ranks_per_node_,
                                file)};
        default:
            return {};
    }
}

}  // namespace semigrid
