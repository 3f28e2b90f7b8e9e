#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <semigrid/io/text/detail/text_file.hpp>
#include <semigrid/primitives/model/network.hpp>

namespace semigrid::detail {

/// Slurm's host lists: "a[01-03,7],b[1-2]x[0-1]". Throws BadLine.
std::vector<std::string> expand_hostlist(std::string_view list);

/// The tree form of topology.conf. Nodes are numbered as they first appear.
Topology read_slurm_topology(const TextFile& file);

}  // namespace semigrid::detail
