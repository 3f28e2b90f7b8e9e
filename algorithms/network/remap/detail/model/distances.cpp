#include <semigrid/algorithms/network/remap/detail/model/distances.hpp>

#include <map>
#include <utility>

#include <semigrid/algorithms/network/hop_search.hpp>
#include <semigrid/algorithms/network/routing.hpp>
#include <semigrid/primitives/parallel/threads.hpp>

namespace semigrid::detail {
namespace {

void require_tabulable(std::size_t size) {
    if (size > 16384)
        throw Error("remapping takes at most 16,384 nodes along a dimension, leaf switches, or nodes of a plain graph");
}

/// Off a lattice, the vertices between which distances are tabulated: the nodes' switches if each hangs on one, and
/// otherwise the nodes themselves.
struct TableVertices {
    bool are_switches;
    std::vector<int> vertices;
    std::vector<int> position_of_site;

    TableVertices(const Topology& topology, const std::vector<int>& nodes)
        : are_switches(std::ranges::all_of(
              nodes, [&](int node) { return !topology.forwards(node) && topology.neighbours(node).size() == 1; })) {
        std::map<int, int> position_of;
        for (const int node : nodes) {
            const int vertex = are_switches ? topology.neighbours(node).front() : node;
            const auto [found, fresh] = position_of.emplace(vertex, vertices.size());
            if (fresh) vertices.push_back(vertex);
            position_of_site.push_back(found->second);
        }
    }
};

}  // namespace

Distances::Distances(const Topology& topology, const std::vector<int>& nodes) : is_lattice_(topology.is_lattice()) {
    if (is_lattice_) {
        factor_lattice(topology, nodes);
    } else {
        factor_graph(topology, nodes);
    }
    find_near_sites(topology, nodes);
}

double Distances::table_bytes(const Topology& topology, const std::vector<int>& nodes) {
    const auto bytes_of_factor = [](std::size_t size) {
        require_tabulable(size);
        return static_cast<double>(size * size * sizeof(int));
    };
    if (!topology.is_lattice()) return bytes_of_factor(TableVertices(topology, nodes).vertices.size());
    double bytes = 0;
    for (const Topology::Dimension& dimension : topology.dimensions) bytes += bytes_of_factor(dimension.size);
    return bytes;
}

Distances::Factor& Distances::add_factor(std::size_t size) {
    require_tabulable(size);
    return factors_.emplace_back(
        Factor{static_cast<int>(size), factors_.empty() ? 0 : width(), std::vector<int>(size * size)});
}

void Distances::factor_lattice(const Topology& topology, const std::vector<int>& nodes) {
    for (const Topology::Dimension& dimension : topology.dimensions) {
        Factor& factor = add_factor(static_cast<std::size_t>(dimension.size));
        for (int k = 0; k < factor.size * factor.size; ++k)
            factor.hops[k] = hops_along(dimension, k / factor.size, k % factor.size);
    }
    for (const int node : nodes) {
        for (const int coordinate : topology.coordinates_of(node)) coordinates_.push_back(coordinate);
    }
}

void Distances::factor_graph(const Topology& topology, const std::vector<int>& nodes) {
    const TableVertices table(topology, nodes);
    const std::vector<int>& vertices = table.vertices;
    apart_ = table.are_switches ? 2 : 0;
    coordinates_ = table.position_of_site;
    Factor& factor = add_factor(vertices.size());
    const int threads = threads_for(vertices.size(), 64);
    parallel_parts(vertices.size(), threads, [&](int, std::size_t begin, std::size_t end) {
        HopSearch search(topology);
        for (std::size_t from = begin; from < end; ++from) {
            search.start_at(vertices[from]);
            for (std::size_t to = 0; to < vertices.size(); ++to)
                factor.hops[from * vertices.size() + to] = search.hops_to(vertices[to]);
        }
    });
    if (std::count(factor.hops.begin(), factor.hops.end(), HopSearch::unknown) > 0)
        throw Error(topology.name + ": the topology is disconnected, so ranks cannot move freely");
}

int Distances::bound() const {
    int hops = apart_;
    for (const Factor& factor : factors_) hops += *std::max_element(factor.hops.begin(), factor.hops.end());
    return hops;
}

/// A search from each site that stops at the first level by which it has enough.
void Distances::find_near_sites(const Topology& topology, const std::vector<int>& nodes) {
    constexpr std::size_t enough = 3;
    constexpr std::size_t most = 64;
    std::vector<int> site_at(static_cast<std::size_t>(topology.vertices()), -1);
    std::vector<int> seen_from = site_at;
    for (int site = 0; site < std::ssize(nodes); ++site) site_at[nodes[site]] = site;
    near_.resize(nodes.size());
    for (int site = 0; site < sites(); ++site) {
        std::vector<int>& found = near_[site];
        seen_from[nodes[site]] = site;
        for (std::vector<int> level{nodes[site]}; !level.empty() && found.size() < enough;) {
            for (const int vertex : std::exchange(level, {})) {
                if (found.size() == most) break;
                for (const int next : topology.neighbours(vertex)) {
                    if (seen_from[next] == site) continue;
                    seen_from[next] = site;
                    if (site_at[next] >= 0 && found.size() < most) found.push_back(site_at[next]);
                    if (topology.forwards(next)) level.push_back(next);
                }
            }
        }
    }
}

}  // namespace semigrid::detail
