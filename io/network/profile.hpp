#pragma once

#include <optional>
#include <string>

#include <semigrid/primitives/model/network.hpp>
#include <semigrid/primitives/parallel/communicator.hpp>

namespace semigrid {

/// Reads `source destination bytes [hops]` text, the same as CSV with or without a header, a Matrix Market or Boeing
/// matrix, or a folder of Open MPI monitoring files. Repeated pairs are added up. A rank from `machine_ranks` on is
/// refused at its line. Collective.
Traffic read_profile(const Communicator& comm, const std::string& path, std::optional<Index> machine_ranks = {});

}  // namespace semigrid
