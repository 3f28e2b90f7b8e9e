#pragma once

#include <string>
#include <vector>

#include <semigrid/io/feedback.hpp>
#include <semigrid/primitives/model/network/network.hpp>
#include <semigrid/primitives/parallel/communicator.hpp>

namespace semigrid {

/// A spec (torus:4x4x8mx2, mesh:8x8, dragonfly:GROUPSxROUTERSxNODES, dragonfly:GROUPSxROWSxCOLUMNSxNODES,
/// fattree:...xLEAVESxNODES[,up=U]); Slurm's topology.conf, topology.yaml[:NAME] or `scontrol show topology`; the
/// output of ibnetdiscover; or a matrix whose pattern is the graph of the nodes. A cluster may have separate fabrics,
/// but a matrix that is not connected is refused. Collective.
Topology open_topology(const Communicator& comm, const std::string& argument, const Feedback& feedback = {});

/// Whether the text starts with a kind of topology and a colon.
bool is_topology_spec(const std::string& text);

/// Throws a LocalError if a size is below 1, or it is beyond the limits. It does not communicate.
Topology lattice_topology(const std::vector<Topology::Dimension>& dimensions);

}  // namespace semigrid
