// Finding hosts in a topology. None of this communicates.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <semigrid/primitives/model/network/network.hpp>

namespace semigrid::detail {

inline bool has_host_names(const Topology& topology) {
    return !topology.labels.empty() && topology.coordinates.empty();
}

/// Each host's node, or nothing if the topology knows none of them. Letter case and a domain may differ. Throws an
/// Error that begins with `origin` if it knows only some.
std::optional<std::vector<int>> find_hosts(const Topology& topology, const std::vector<std::string>& hosts,
                                           const std::string& origin);

/// Whether all are names such as x1000c0s0b0n0: cabinet, chassis, slot, board and node of an HPE Cray EX.
bool are_cray_names(const std::vector<std::string>& hosts);

/// On a dragonfly spec, nodes for such names with a group for each cabinet. Otherwise nothing. Throws if they do not
/// fit.
std::optional<std::vector<int>> place_cabinets(const Topology& topology, const std::vector<std::string>& hosts,
                                               const std::string& origin);

}  // namespace semigrid::detail
