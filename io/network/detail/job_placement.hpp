// Which nodes a job has, and which of them each rank runs on.
#pragma once

#include <semigrid/io/network/detail/host_files.hpp>
#include <semigrid/io/network/run_files.hpp>

namespace semigrid::detail {

/// Every rank comes to the same. Only the constructor communicates. It refers to its arguments.
class JobPlacer {
public:
    struct Placement {
        Mapping mapping{};
        Allocation allocation{};
        bool is_guess = false;  // nothing told of the nodes
    };

    /// Reads the hosts and the mapping.
    JobPlacer(const Communicator& comm, const RunFiles& files, const Topology& topology, const Feedback& feedback);

    /// How many ranks can have a place, if that is known before their number is.
    std::optional<Index> most_ranks(int ranks_per_node) const;

    /// `ranks_per_node` is for a guess. Throws if the job does not fit.
    Placement place(int ranks, int ranks_per_node) const;

private:
    std::optional<std::vector<int>> locate(const HostList& hosts) const;
    Allocation renamed(const HostList& hosts, std::vector<int> nodes) const;
    std::pair<Allocation, bool> allocate(const HostList& hosts) const;  // and whether the hosts were located
    Allocation in_name_order(std::vector<int> nodes) const;
    std::vector<int> ranks_on_each(const HostList& hosts, int ranks) const;
    bool holds(const HostList& hosts, int ranks) const;
    Placement by_node_numbers(const Mapping& mapping) const;
    Placement by_host_names(const std::vector<std::string>& host_of_rank) const;
    Placement by_hosts(HostList hosts, int ranks) const;
    Placement by_guess(int ranks, int ranks_per_node) const;

    const RunFiles& files_;
    const Topology& topology_;
    const Feedback& feedback_;
    std::optional<MappingFile> mapping_;
    std::optional<HostList> hosts_;  // the user's
    std::optional<HostList> slurm_;  // looked at only without those
};

}  // namespace semigrid::detail
