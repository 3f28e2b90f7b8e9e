#pragma once

#include <string>
#include <vector>

#include <semigrid/primitives/model/network.hpp>
#include <semigrid/primitives/parallel/communicator.hpp>

namespace semigrid {

/// A spec (torus:4x4x8mx2, mesh:8x8, dragonfly:GROUPSxROUTERSxNODES, dragonfly:GROUPSxROWSxCOLUMNSxNODES,
/// fattree:...xLEAVESxNODES[,up=U]), Slurm's topology.conf, or a matrix whose pattern is the graph of the nodes.
/// Throws if it is not connected. Collective.
Topology open_topology(const Communicator& comm, const std::string& argument);

/// Whether the text starts with a kind of topology and a colon.
bool is_topology_spec(const std::string& text);

/// Throws a LocalError if a size is below 1, or it is beyond the limits. It does not communicate.
Topology lattice_topology(const std::vector<Topology::Dimension>& dimensions);

}  // namespace semigrid
