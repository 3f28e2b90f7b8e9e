#include <fmt/format.h>
#include <fmt/ranges.h>
#include <yaml-cpp/yaml.h>

#include <semigrid/io/network/detail/host_names.hpp>
#include <semigrid/io/network/detail/replicated_reading.hpp>
#include <semigrid/io/network/detail/topology_formats.hpp>

namespace semigrid::detail {
namespace {

[[noreturn]] void refuse_at(const YAML::Node& node, const std::string& cause) {
    throw YAML::Exception(node.Mark(), cause);
}

std::string scalar_at(const YAML::Node& map, const std::string& key) {
    if (!map.IsMap() || !map[key] || !map[key].IsScalar()) refuse_at(map, "this entry has no '" + key + "'");
    return map[key].Scalar();
}

/// A host list, or a sequence of them.
std::vector<std::string> names_at(const YAML::Node& map, const std::string& key) {
    if (!map[key] || map[key].IsNull()) return {};
    std::string list = map[key].IsSequence() ? fmt::to_string(fmt::join(map[key].as<std::vector<std::string>>(), ","))
                                             : scalar_at(map, key);
    std::erase(list, ' ');
    return expand_hostlist(list);
}

bool has_network(const YAML::Node& topology) { return topology["tree"] || topology["block"]; }

Topology network_of(const TextFile& file, const YAML::Node& topology) {
    if (!has_network(topology)) {
        refuse_at(
            topology,
            fmt::format(
                "the topology {} is no tree and has no blocks; for a torus or a ring, give its sizes as torus:XxYxZ",
                in_quotes(scalar_at(topology, "topology"))));
    }
    const bool is_block = !topology["tree"];
    const YAML::Node kind = topology[is_block ? "block" : "tree"];
    const std::string list = is_block ? "blocks" : "switches";
    const std::string name = is_block ? "block" : "switch";
    if (!kind.IsMap() || !kind[list] || !kind[list].IsSequence()) refuse_at(topology, "there is no list of " + list);
    SwitchList switches;
    for (const YAML::Node& entry : kind[list]) {
        scalar_at(entry, name);
        for (const auto& setting : entry) {
            const std::string key = setting.first.Scalar();
            if (key != name && key != "nodes" && key != "children" && key != "link_speed")
                refuse_at(setting.first, fmt::format("{} is not {}, nodes or children", in_quotes(key), name));
        }
        try {
            switches.add({scalar_at(entry, name), names_at(entry, "nodes"), names_at(entry, "children"),
                          fmt::format("{}, line {}", file.name(), entry.Mark().line + 1), is_block});
        } catch (const BadLine& bad) {
            refuse_at(entry, bad.what());
        }
    }
    return switches.topology();
}

YAML::Node chosen_topology(const YAML::Node& all, const std::optional<std::string>& name) {
    if (!all.IsSequence() || all.size() == 0) refuse_at(all, "topology.yaml is a list of '- topology: NAME' entries");
    std::vector<std::string> names;
    for (const YAML::Node& topology : all) names.push_back(scalar_at(topology, "topology"));
    if (name) {
        const auto found = std::ranges::find(names, *name);
        if (found == names.end())
            refuse_at(all, fmt::format("there is no topology {}, only {}", in_quotes(*name), fmt::join(names, ", ")));
        return all[found - names.begin()];
    }
    for (const YAML::Node& topology : all) {
        const bool has_geometry = has_network(topology) || topology["torus3d"] || topology["ring"];
        if (topology["cluster_default"].as<bool>(false) && has_geometry) return topology;
    }
    std::vector<YAML::Node> networks;
    for (const YAML::Node& topology : all) {
        if (has_network(topology)) networks.push_back(topology);
    }
    if (networks.size() > 1)
        refuse_at(all, fmt::format("no topology with switches or blocks is the default; give FILE:NAME with one of {}",
                                   fmt::join(names, ", ")));
    return networks.empty() ? all[0] : networks[0];
}

}  // namespace

Topology read_yaml_topology(const TextFile& file, const std::optional<std::string>& name) {
    if (file.size() > Index{1} << 26) throw LocalError(file.name() + ": the file is beyond the limit of 64 MiB");
    std::string text;
    for_each_line(file, [&](std::string_view line, Index) { text.append(line).push_back('\n'); });
    try {
        return network_of(file, chosen_topology(YAML::Load(text), name));
    } catch (const YAML::Exception& error) {
        throw LocalError(at_line(file, std::max(error.mark.line, 0) + 1, error.msg));
    }
}

}  // namespace semigrid::detail
