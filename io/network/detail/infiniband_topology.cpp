// ibnetdiscover writes a line for each device, and below it one for each port that has a cable:
//   Switch 24 "S-005442ba00003080"  # "leaf 1" base port 0 lid 6 lmc 0
//   [22]      "H-0008f10403961354"[1](8f10403961355)  # "n01 mlx5_0" lid 4 4xSDR
#include <fmt/format.h>

#include <map>

#include <semigrid/io/network/detail/host_names.hpp>
#include <semigrid/io/network/detail/replicated_reading.hpp>
#include <semigrid/io/network/detail/topology_formats.hpp>

namespace semigrid::detail {
namespace {

struct Device {
    std::string id;
    std::string description;
    bool is_adapter;
    std::vector<std::pair<std::string, Index>> peers{};  // with the line that names each
};

/// The text within the first quotes.
std::string first_quoted(std::string_view text) {
    const std::size_t open = text.find('"');
    const std::size_t close = text.find('"', open + 1);
    return close == std::string_view::npos ? "" : std::string(text.substr(open + 1, close - open - 1));
}

std::vector<Device> devices_in(const TextFile& file) {
    std::vector<Device> devices;
    std::size_t names = 0;
    for_each_line(file, [&](std::string_view line, Index number) {
        const std::vector<std::string> words = words_of(line);
        if (words.empty()) return;
        const std::string first = lower_case(words[0]);
        const std::size_t comment = std::min(line.size(), line.find('#'));
        const std::string id = first_quoted(line.substr(0, comment));
        const bool is_adapter = first == "ca" || first == "hca";
        const bool is_device = is_adapter || first == "switch" || first == "rt";
        const bool is_heading = first == "non-chassis" || first == "chassis" || first == "hostname:";
        const bool is_own_message =
            first.starts_with("src/") || first.starts_with("ibwarn:");  // of a port that did not answer
        if (is_heading || is_own_message || first.find('=') != std::string::npos) return;
        if (id.empty() || (!is_device && (!first.starts_with('[') || devices.empty())))
            throw BadLine("the line is no device, port or attribute of ibnetdiscover's");
        require_few_names(++names);
        if (is_device) {
            devices.push_back({id, first_quoted(line.substr(comment)), is_adapter});
        } else {
            devices.back().peers.emplace_back(id, number);
        }
    });
    return devices;
}

/// A host describes its adapter as "n01 mlx5_0". Until it does, the description is the vendor's, of more words.
std::optional<std::string> host_of(const Device& adapter) {
    const std::vector<std::string> words = words_of(adapter.description);
    const bool has_host = !words.empty() && words.size() <= 2 && is_host_name(words[0]) && words[0] != "localhost";
    return has_host ? std::optional(words[0]) : std::nullopt;
}

/// A switch's own processor for reductions, on which no rank can run.
bool is_aggregation_node(const Device& device) {
    return device.is_adapter && device.description.ends_with("Aggregation Node");
}

}  // namespace

Topology read_infiniband_topology(const TextFile& file, std::string& warning) {
    const std::vector<Device> devices = devices_in(file);
    std::map<std::string, int, decltype(&comes_first_by_name)> node_of(&comes_first_by_name);
    std::map<std::string, int> switches_described_as;
    int unnamed = 0;
    for (const Device& device : devices) {
        if (is_aggregation_node(device)) continue;
        if (device.is_adapter) {
            node_of[host_of(device).value_or(device.id)];
            unnamed += host_of(device) ? 0 : 1;
        } else {
            ++switches_described_as[device.description];
        }
    }
    if (unnamed > 0) warning = fmt::format("{} adapters do not name their host, and go by their ids", unnamed);

    Topology topology;
    for (auto& [name, node] : node_of) {
        node = topology.nodes++;
        topology.labels.push_back(name);
    }
    std::map<std::string, int> vertex_of;
    for (const Device& device : devices) {
        int vertex = -1;
        if (!device.is_adapter) {
            vertex = static_cast<int>(topology.labels.size());
            const bool is_unique = !device.description.empty() && switches_described_as[device.description] == 1;
            topology.labels.push_back(is_unique ? device.description : device.id);
        } else if (!is_aggregation_node(device)) {
            vertex = node_of[host_of(device).value_or(device.id)];
        }
        if (!vertex_of.emplace(device.id, vertex).second)
            throw LocalError(fmt::format("{}: the device {} is listed twice", file.name(), in_quotes(device.id)));
    }
    std::vector<std::pair<int, int>> cables;
    for (const Device& device : devices) {
        for (const auto& [peer, line] : device.peers) {
            if (!vertex_of.contains(peer))
                throw LocalError(at_line(file, line, fmt::format("the device {} is not listed", in_quotes(peer))));
            if (vertex_of[device.id] >= 0 && vertex_of[peer] >= 0)
                cables.emplace_back(vertex_of[device.id], vertex_of[peer]);
        }
    }
    topology.connect(static_cast<int>(topology.labels.size()), std::move(cables));
    return topology;
}

}  // namespace semigrid::detail
