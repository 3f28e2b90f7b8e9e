// Where a job's hosts are written down: a host file or list, Slurm's environment, and mappings.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <semigrid/primitives/model/network/network.hpp>
#include <semigrid/primitives/parallel/communicator.hpp>

namespace semigrid::detail {

/// Each host once, in the allocation's order.
struct HostList {
    std::string origin{};  // for messages
    std::vector<std::string> names{};
    std::vector<int> ranks{};          // how many each takes; empty if that is not said
    int plane = 0;                     // how many ranks a host takes at a turn: 0 for all, and -1 if that is unknown
    bool has_only_room = false;        // no number of tasks was asked for, so Slurm counts the processors
    bool is_interleaved = false;       // a name came again after others
    bool may_be_missing_file = false;  // it is one word from the command line
};

/// Lines of names or host lists. `slots=4` or `:4` after a name counts its ranks, and so does repeating it. Collective.
HostList read_host_file(const Communicator& comm, const std::string& path);

/// The file if there is one, and otherwise a host list. Collective.
HostList read_hosts(const Communicator& comm, const std::string& argument);

/// The allocation of the Slurm job that rank 0 is in, if any. Collective.
std::optional<HostList> slurm_allocation(const Communicator& comm);

/// Whether rank 0's srun fills nodes in the topology's order, as it does from 26.05 on, and not by name. Nothing if
/// there is none to ask. Collective.
std::optional<bool> slurm_follows_topology(const Communicator& comm);

/// One of the two is filled.
struct MappingFile {
    Mapping nodes{};
    std::vector<std::string> hosts{};
};

/// Each rank's node number, or its host as in SLURM_HOSTFILE or an Open MPI rankfile. Collective.
MappingFile read_mapping_file(const Communicator& comm, const std::string& path, const Topology& topology);

}  // namespace semigrid::detail
