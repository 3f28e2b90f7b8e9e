#pragma once

#include <optional>

#include <semigrid/primitives/model/network/network.hpp>

namespace semigrid {

/// The nodes that a job has, in the order in which its launcher fills them.
struct Allocation {
    std::vector<int> nodes{};
    std::vector<std::string> hosts{};  ///< their names, or none
    bool has_known_order = true;       ///< false where it depends on a version of Slurm that could not be asked
    std::string model{};               ///< how the hosts were placed on the topology, if by more than their names
};

/// One job on one machine. `read_run` (io/network/run_files.hpp) puts it together from files. Without
/// a topology there are no routes.
struct NetworkRun {
    Traffic traffic{};
    std::optional<Topology> topology{};
    Mapping mapping{};  ///< -1 for a rank that only a recorded route could have placed, and none did
    int ranks_per_node = 1;
    Routes routes{};
    bool recorded = false;      ///< whether a route file was read
    bool has_sizes = true;      ///< false if there was no profile, so that each route counts one byte
    std::string counted{};      ///< which kinds of traffic the profile gave
    Index modelled_routes = 0;  ///< of the routes that leave their node, those that were computed, not recorded
    Allocation allocation{};    ///< empty where only recorded routes place the ranks
};

}  // namespace semigrid
