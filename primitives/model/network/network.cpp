#include <semigrid/primitives/model/network/network.hpp>

#include <fmt/format.h>

#include <numeric>

namespace semigrid {

std::vector<int> Topology::coordinates_of(int vertex) const {
    if (!is_lattice()) return coordinates.empty() ? std::vector{vertex} : coordinates[vertex];
    std::vector<int> at(dimensions.size());
    for (std::size_t d = at.size(); d-- > 0;) {
        at[d] = vertex % dimensions[d].size;
        vertex /= dimensions[d].size;
    }
    return at;
}

void Topology::connect(int vertex_count, std::vector<std::pair<int, int>> cables) {
    std::erase_if(cables, [](const auto& cable) { return cable.first == cable.second; });
    for (std::size_t k = cables.size(); k-- > 0;) {
        const auto [a, b] = cables[k];
        if (std::min(a, b) < 0 || std::max(a, b) >= vertex_count)
            throw Error(fmt::format("the cable from {} to {} leaves the {} vertices", a, b, vertex_count));
        cables.emplace_back(b, a);
    }
    std::sort(cables.begin(), cables.end());
    cables.erase(std::unique(cables.begin(), cables.end()), cables.end());
    link_begin.assign(static_cast<std::size_t>(vertex_count) + 1, 0);
    link_end.clear();
    for (const auto& [from, to] : cables) {
        ++link_begin[from + 1];
        link_end.push_back(to);
    }
    std::partial_sum(link_begin.begin(), link_begin.end(), link_begin.begin());
}

Index Traffic::find(int source, int destination) const {
    const auto found = std::partition_point(flows.begin(), flows.end(), [&](const Flow& flow) {
        return std::pair(flow.source, flow.destination) < std::pair(source, destination);
    });
    const bool present = found != flows.end() && found->source == source && found->destination == destination;
    return present ? found - flows.begin() : -1;
}

Mapping consecutive_mapping(int ranks, int ranks_per_node) {
    if (ranks < 0 || ranks_per_node < 1)
        throw Error(fmt::format("{} ranks cannot be placed {} to a node", ranks, ranks_per_node));
    Mapping mapping(static_cast<std::size_t>(ranks));
    for (int rank = 0; rank < ranks; ++rank) mapping[rank] = rank / ranks_per_node;
    return mapping;
}

}  // namespace semigrid
