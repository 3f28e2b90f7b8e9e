// Which nodes a job has, and which of them each rank runs on.
#pragma once

#include <semigrid/io/network/detail/host_files.hpp>
#include <semigrid/io/network/run_files.hpp>

namespace semigrid::detail {

/// Every rank comes to the same. The constructor and `place` are collective. It refers to its arguments.
class JobPlacer {
public:
    struct Placement {
        Mapping mapping{};
        Allocation allocation{};
        bool is_default = false;  // nothing told of the nodes, and the ranks fill them in order
    };

    /// Reads the hosts and the mapping.
    JobPlacer(const Communicator& comm, const RunFiles& files, const Topology& topology);

    /// How many ranks can have a place, if that is known before their number is.
    std::optional<Index> most_ranks(int ranks_per_node) const;

    /// The tasks of the Slurm job, if that is on this machine and will place the ranks. Otherwise 0.
    int slurm_tasks() const;

    /// `ranks_per_node` is for the default. Throws if the job does not fit, or may lie in several ways.
    Placement place(const Traffic& share, int ranks_per_node) const;

private:
    std::optional<Allocation> locate(const HostList& hosts) const;
    Allocation allocate(const HostList& hosts) const;
    Allocation in_name_order(std::vector<int> nodes) const;
    std::vector<int> ranks_on_each(const HostList& hosts, int ranks) const;
    void refuse_mostly_silent_job(const Traffic& share) const;
    bool matches(const HostList& hosts, int ranks) const;
    Placement by_node_numbers(const Mapping& mapping) const;
    Placement by_host_names(const std::vector<std::string>& host_of_rank) const;
    Placement by_hosts(HostList hosts, int ranks) const;
    Placement by_default(int ranks, int ranks_per_node) const;

    const Communicator& comm_;
    const RunFiles& files_;
    const Topology& topology_;
    std::optional<MappingFile> mapping_;
    std::optional<HostList> hosts_;  // the user's
    std::optional<HostList> slurm_;
    bool slurm_is_here_ = false;  // the topology knows its hosts, and the user names none
    std::optional<bool> slurm_fills_by_name_ = true;
};

}  // namespace semigrid::detail
