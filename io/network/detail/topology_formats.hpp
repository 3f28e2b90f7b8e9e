// The files that describe a cluster's switches and name its hosts. None of this communicates.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <semigrid/io/text/detail/text_file.hpp>
#include <semigrid/primitives/model/network/network.hpp>

namespace semigrid::detail {

/// Slurm's switches or blocks, whichever file they are from.
class SwitchList {
public:
    struct Switch {
        std::string name{};
        std::vector<std::string> nodes{};
        std::vector<std::string> children{};
        std::string where{};  // the file and the line
        bool is_block = false;
    };

    /// Throws BadLine beyond the limits, or if blocks and switches are mixed.
    void add(Switch entry);

    /// Nodes are numbered as they first appear. Blocks hang on one top switch.
    Topology topology() const;

private:
    std::vector<Switch> switches_;
    std::size_t names_ = 0;
};

/// topology.conf, or the output of `scontrol show topology`.
Topology read_slurm_topology(const TextFile& file);

/// The topology of topology.yaml that has this name, or else the default. Or else the only one with switches or blocks.
Topology read_yaml_topology(const TextFile& file, const std::optional<std::string>& name);

/// The output of ibnetdiscover. A host's adapters make one node, and the nodes are numbered by name.
Topology read_infiniband_topology(const TextFile& file, std::string& warning);

}  // namespace semigrid::detail
