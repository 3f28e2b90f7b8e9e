#include <semigrid/io/network/mapping_file.hpp>

#include <fmt/format.h>

#include <map>
#include <set>

#include <semigrid/io/network/detail/replicated_reading.hpp>
#include <semigrid/io/network/detail/slurm_topology.hpp>
#include <semigrid/io/text/detail/integer_list.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid {
namespace {

bool has_only(std::string_view text, std::string_view punctuation) {
    return !text.empty() && std::all_of(text.begin(), text.end(), [&](char c) {
        return std::isalnum(static_cast<unsigned char>(c)) != 0 || punctuation.find(c) != std::string_view::npos;
    });
}

std::string for_the_shell(const std::string& path) {
    if (has_only(path, "._-/+")) return path;
    return fmt::format("'{}'", with_replaced(path, {{'\'', "'\\''"}}));
}

}  // namespace

Mapping read_mapping(const Communicator& comm, const std::string& path, const Topology& topology) {
    return detail::on_each_rank(comm, path, [&] {
        const detail::TextFile file(MPI_COMM_SELF, path);
        const detail::IntegerList list = detail::read_integer_list(file, "the node");
        if (list.total == 0) throw LocalError(path + ": the mapping has no node number");
        for (std::size_t k = 0; k < list.values.size(); ++k) {
            if (k > 0 && list.lines[k] == list.lines[k - 1])
                throw LocalError(at_line(file, list.lines[k], "a plain mapping has one node number a line"));
            if (list.values[k] < 0 || list.values[k] >= topology.nodes) {
                throw LocalError(at_line(
                    file, list.lines[k],
                    fmt::format("the node {} is beyond the machine's 0 to {}", list.values[k], topology.nodes - 1)));
            }
        }
        return Mapping(list.values.begin(), list.values.end());
    });
}

std::vector<std::string> read_host_names(const Communicator& comm, const std::string& path) {
    return detail::on_each_rank(comm, path, [&] {
        std::vector<std::string> names;
        std::set<std::string> seen;
        detail::for_each_line(detail::TextFile(MPI_COMM_SELF, path), [&](std::string_view line, Index) {
            line.remove_prefix(std::min(line.size(), line.find_first_not_of(" \t")));
            // A host file may go on with "slots=4".
            for (const std::string& name : detail::expand_hostlist(line.substr(0, line.find_first_of(" \t\r#")))) {
                if (!has_only(name, "._-")) throw BadLine(in_quotes(name) + " is no host name");
                if (seen.insert(name).second) names.push_back(name);
            }
        });
        if (names.empty()) throw LocalError(path + ": the file has no host name");
        return names;
    });
}

MappingWriter::MappingWriter(MappingFormat format, const Topology& topology, const Mapping& mapping,
                             std::vector<std::string> hosts)
    : format_(format),
      topology_(topology),
      host_of_node_(static_cast<std::size_t>(topology.nodes)),
      ranks_(static_cast<int>(mapping.size())) {
    std::map<int, int> ranks_on;
    for (const int node : mapping) ++ranks_on[node];
    for (const auto& [node, ranks] : ranks_on) ranks_per_node_ = std::max(ranks_per_node_, ranks);
    if (!topology.coordinates.empty() && format != MappingFormat::plain)
        throw Error("a launcher's format needs a --topology: recorded routes do not give the ranks' order");
    if (format == MappingFormat::bgq && topology.dimensions.size() != 5)
        throw Error("a Blue Gene/Q map file needs a torus of five dimensions");
    require_nodes(mapping);
    const auto has_room = [&](const auto& on) { return on.second < ranks_per_node_; };
    if (format == MappingFormat::cray && !ranks_on.empty() &&
        std::any_of(ranks_on.begin(), std::prev(ranks_on.end()), has_room)) {
        throw Error("MPICH_RANK_ORDER fills the nodes in turn, so all but the last must have the same number of ranks");
    }
    if (format != MappingFormat::openmpi && format != MappingFormat::slurm) return;
    if (hosts.empty() && !topology.labels.empty())
        hosts.assign(topology.labels.begin(), topology.labels.begin() + topology.nodes);
    const bool whole_machine = std::ssize(hosts) == topology.nodes;
    if (!whole_machine && hosts.size() != ranks_on.size() && !(hosts.empty() && format == MappingFormat::openmpi)) {
        throw Error(fmt::format("--hosts must name the job's {} nodes or the machine's {}, and there are {} names",
                                ranks_on.size(), topology.nodes, hosts.size()));
    }
    std::size_t used = 0;
    for (const auto& entry : ranks_on) {
        // Without names, Open MPI takes +nK as the K-th node of the allocation.
        const int node = entry.first;
        const std::string host = hosts.empty() ? fmt::format("+n{}", used) : hosts[whole_machine ? node : used];
        if (!has_only(host, "._-+")) throw Error(in_quotes(host) + " is no host name");
        host_of_node_[node] = host;
        ++used;
    }
}

void MappingWriter::require_nodes(const Mapping& mapping) const {
    if (format_ == MappingFormat::plain) return;  // a rank that no recorded route places is at -1
    for (std::size_t rank = 0; rank < mapping.size(); ++rank) {
        if (mapping[rank] < 0 || mapping[rank] >= topology_.nodes)
            throw Error(fmt::format("rank {} is on no node of {}", rank, topology_.name));
    }
}

std::string MappingWriter::line(int rank, int node, int core) const {
    const bool names_hosts = format_ == MappingFormat::openmpi || format_ == MappingFormat::slurm;
    if (names_hosts && host_of_node_[node].empty())
        throw Error(fmt::format("rank {} is on node {}, which is not one of the job's", rank, node));
    if (format_ == MappingFormat::openmpi) return fmt::format("rank {}={} slot={}\n", rank, host_of_node_[node], core);
    if (format_ == MappingFormat::slurm) return host_of_node_[node] + "\n";
    if (format_ == MappingFormat::bgq)
        return fmt::format("{} {}\n", fmt::join(topology_.coordinates_of(node), " "), core);
    return fmt::format("{}\n", node);
}

std::string MappingWriter::text(const Mapping& mapping) const {
    require_nodes(mapping);
    std::string text;
    std::map<int, std::vector<int>> ranks_on;
    for (int rank = 0; rank < std::ssize(mapping); ++rank) {
        std::vector<int>& together = ranks_on[mapping[rank]];
        if (format_ != MappingFormat::cray) text += line(rank, mapping[rank], static_cast<int>(together.size()));
        together.push_back(rank);
    }
    for (const auto& entry : ranks_on) {
        if (format_ == MappingFormat::cray) text += fmt::format("{}\n", fmt::join(entry.second, ","));
    }
    return text;
}

void MappingWriter::write(const Mapping& mapping, OutputFile& file) const {
    file.append_once(text_on_rank_0(file.communicator(), [&] { return text(mapping); }));
}

std::vector<std::string> MappingWriter::launch_lines(const std::string& path) const {
    const std::string file = for_the_shell(path);
    switch (format_) {
        case MappingFormat::cray:
            return {fmt::format("{}MPICH_RANK_REORDER_METHOD=3 srun --ntasks={} --ntasks-per-node={} ./program",
                                path == "MPICH_RANK_ORDER" ? "" : "cp " + file + " MPICH_RANK_ORDER && ", ranks_,
                                ranks_per_node_)};
        case MappingFormat::openmpi:
            return {fmt::format("mpirun -np {} --rankfile {} ./program  # Open MPI 4", ranks_, file),
                    fmt::format("mpirun -np {} --map-by rankfile:file={} ./program  # Open MPI 5", ranks_, file)};
        case MappingFormat::slurm:
            return {fmt::format("SLURM_HOSTFILE={} srun --ntasks={} --distribution=arbitrary ./program", file, ranks_)};
        case MappingFormat::bgq:
            return {fmt::format("runjob --np {} --ranks-per-node {} --mapping {} : ./program", ranks_, ranks_per_node_,
                                file)};
        default:
            return {};
    }
}

}  // namespace semigrid
