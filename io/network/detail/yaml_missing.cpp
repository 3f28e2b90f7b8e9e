#include <semigrid/io/network/detail/topology_formats.hpp>

namespace semigrid::detail {

Topology read_yaml_topology(const TextFile& file, const std::optional<std::string>& /*name*/,
                            std::string& /*warning*/) {
    throw LocalError(file.name() +
                     ": topology.yaml needs yaml-cpp (Debian: libyaml-cpp-dev), and semigrid was built without it; "
                     "the output of `scontrol show topology` will do");
}

}  // namespace semigrid::detail
