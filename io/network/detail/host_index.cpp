#include <semigrid/io/network/detail/host_index.hpp>

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <map>
#include <unordered_map>

#include <semigrid/io/text/spec.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {
namespace {

std::string short_name(const std::string& host) { return lower_case(host.substr(0, host.find('.'))); }

/// Cabinet, chassis, slot, board and node.
using CrayPlace = std::array<int, 5>;

std::optional<CrayPlace> cray_place(const std::string& host) {
    const std::string name = short_name(host);
    const char* at = name.data();
    CrayPlace place{};
    for (std::size_t k = 0; k < place.size(); ++k) {
        if (*at != "xcsbn"[k] || at[1] == '-') return std::nullopt;
        const auto [end, error] = std::from_chars(at + 1, name.data() + name.size(), place[k]);
        if (error != std::errc{}) return std::nullopt;
        at = end;
    }
    return *at == '\0' ? std::optional(place) : std::nullopt;
}

/// Positions in a group of `size` nodes, for one cabinet's sorted places. A cabinet has 8 chassis of 8 blades, and
/// where the group has room for those, a blade's nodes go where the blade is. Otherwise they all close up.
std::vector<int> positions_in_group(const std::vector<CrayPlace>& places, int size) {
    constexpr int chassis = 8;
    constexpr int slots = 8;
    const int on_a_blade = size / (chassis * slots);
    std::vector<int> positions;
    std::map<int, int> taken_on;
    for (const auto& [cabinet, in_chassis, slot, board, node] : places) {
        if (in_chassis >= chassis || slot >= slots) break;
        const int blade = in_chassis * slots + slot;
        if (taken_on[blade] == on_a_blade) break;
        positions.push_back(blade * on_a_blade + taken_on[blade]++);
    }
    if (positions.size() == places.size()) return positions;
    positions.clear();
    while (positions.size() < places.size()) positions.push_back(static_cast<int>(positions.size()));
    return positions;
}

}  // namespace

std::optional<std::vector<int>> find_hosts(const Topology& topology, const std::vector<std::string>& hosts,
                                           const std::string& origin) {
    if (!has_host_names(topology)) return std::nullopt;
    constexpr int unknown = -1;
    std::unordered_map<std::string, int> by_name;
    std::unordered_map<std::string, int> by_short_name;
    for (int node = 0; node < topology.nodes; ++node) {
        by_name[topology.labels[node]] = node;
        const auto [entry, fresh] = by_short_name.emplace(short_name(topology.labels[node]), node);
        if (!fresh) entry->second = unknown;
    }
    std::vector<int> nodes;
    std::map<int, std::string> host_of;
    for (const std::string& host : hosts) {
        const auto exact = by_name.find(host);
        const int node =
            exact != by_name.end() ? exact->second : by_short_name.emplace(short_name(host), unknown).first->second;
        nodes.push_back(node);
        if (node != unknown && host_of.emplace(node, host).first->second != host) {
            throw Error(fmt::format("{}: {} and {} are the same node of {}", origin, in_quotes(host_of[node]),
                                    in_quotes(host), topology.name));
        }
    }
    if (host_of.empty()) return std::nullopt;
    if (const auto missing = std::ranges::find(nodes, unknown); missing != nodes.end()) {
        throw Error(fmt::format("{}: the host {} is not in {}, which lacks {} of the {} named", origin,
                                in_quotes(hosts[missing - nodes.begin()]), topology.name,
                                std::ranges::count(nodes, unknown), nodes.size()));
    }
    return nodes;
}

bool are_cray_names(const std::vector<std::string>& hosts) {
    return std::ranges::all_of(hosts, [](const std::string& host) { return cray_place(host).has_value(); });
}

std::optional<std::vector<int>> place_cabinets(const Topology& topology, const std::vector<std::string>& hosts,
                                               const std::string& origin) {
    if (!lower_case(topology.name).starts_with("dragonfly:") || !are_cray_names(hosts)) return std::nullopt;
    const Index groups = Spec::number(Spec(topology.name).size_words().front(), "the size");
    const auto group_size = static_cast<int>(topology.nodes / groups);
    std::map<int, std::vector<CrayPlace>> cabinets;
    for (const std::string& host : hosts) {
        const CrayPlace place = cray_place(host).value_or(CrayPlace{});
        cabinets[place[0]].push_back(place);
    }
    if (std::ssize(cabinets) > groups) {
        throw Error(fmt::format("{}: the hosts are in {} cabinets, and {} has only {} groups", origin, cabinets.size(),
                                topology.name, groups));
    }
    std::map<CrayPlace, int> node_at;
    int first_node = 0;
    for (auto& [cabinet, places] : cabinets) {
        if (std::ssize(places) > group_size) {
            throw Error(fmt::format("{}: cabinet x{} has {} of the hosts, and a group of {} has only {} nodes", origin,
                                    cabinet, places.size(), topology.name, group_size));
        }
        std::ranges::sort(places);
        const std::vector<int> positions = positions_in_group(places, group_size);
        for (std::size_t k = 0; k < places.size(); ++k) {
            if (!node_at.emplace(places[k], first_node + positions[k]).second)
                throw Error(fmt::format("{}: two names stand for one node of cabinet x{}", origin, cabinet));
        }
        first_node += group_size;
    }
    std::vector<int> nodes;
    nodes.reserve(hosts.size());
    for (const std::string& host : hosts) nodes.push_back(node_at[cray_place(host).value_or(CrayPlace{})]);
    return nodes;
}

}  // namespace semigrid::detail
