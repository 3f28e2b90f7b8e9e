#include <filesystem>

#include <semigrid/io/network/detail/host_files.hpp>
#include <semigrid/io/network/profile.hpp>
#include <semigrid/io/network/route_file.hpp>
#include <semigrid/io/network/topology.hpp>
#include <semigrid/test/fuzz/readers.hpp>

namespace semigrid::test {
namespace {

std::uint64_t read_monitoring(const Grid& grid, Path path, Path) {
    std::error_code made_before;
    std::filesystem::create_directory(path + ".d", made_before);
    std::filesystem::create_symlink(path, path + ".d/run.0.prof", made_before);
    return read_profile(grid.world(), path + ".d").ranks;
}

std::uint64_t read_routes(const Grid& grid, Path path, Path) {
    const RouteFile file(grid.world(), path);
    const Topology topology = file.learn_topology();
    const Traffic traffic = file.traffic();
    if (traffic.ranks > 100000) return 0;
    Mapping mapping(traffic.ranks);
    file.place_ranks(topology, mapping);
    file.routes(topology, traffic, mapping);
    return mix(digest_of(mapping), file.ranks_per_node(topology).value_or(0));
}

}  // namespace

std::vector<Reader> network_readers() {
    return {
        {"profile",
         {"0 1 3.9e+06 2\n1 0 12 2\n", "source,destination,bytes\n0,3,100\n", ",0,1\n0,0,7\n1,7,0\n",
          "# POINT TO POINT\nS\t0\t1\t8 bytes\t1 msgs sent\n# POINT TO POINT\nR\t1\t0\t4 bytes\t1 msgs sent\n",
          "%%MatrixMarket matrix coordinate integer general\n2 2 1\n1 2 5\n"},
         [](const Grid& grid, Path path, Path) -> std::uint64_t { return read_profile(grid.world(), path).ranks; }},
        {"monitoring", {"# POINT TO POINT\nE\t0\t0\t64 bytes\t2 msgs sent\n"}, read_monitoring},
        {"mapping",
         {"# nodes\n3\n0\n7\n", "n1,n2*2\n", "rank 1=n1 slot=0\nrank 0=n2 slot=0\n"},
         [](const Grid& grid, Path path, Path) {
             Topology mesh = open_topology(grid.world(), "mesh:4x2");
             for (int node = 0; node < mesh.nodes; ++node) mesh.labels.push_back("n" + std::to_string(node));
             const detail::MappingFile file = detail::read_mapping_file(grid.world(), path, mesh);
             return mix(digest_of(file.nodes), file.hosts.size());
         }},
        {"hosts",
         {"n[01-03,7]\nlogin slots=2\nn01:4\n"},
         [](const Grid& grid, Path path, Path) -> std::uint64_t {
             return detail::read_host_file(grid.world(), path).names.size();
         }},
        {"topology",
         {"SwitchName=a Nodes=n[0-2]\nSwitchName=b Nodes=m[1,3]\nSwitchName=top Switches=a,b\n", "3 2\n2\n1 3\n2\n",
          "BlockName = \"b\" Nodes=n1, n2 \\\n BlockSize=2\nBlockSizes=2\n",
          "- topology: t\n  tree:\n    switches:\n      - switch: a\n        nodes: n[1-2]\n",
          "Switch 8 \"S-1\" # \"leaf\"\n[1] \"H-2\"[1]\nCa 1 \"H-2\" # \"n1 mlx5_0\"\n[1](2) \"S-1\"[1]\n"},
         [](const Grid& grid, Path path, Path) -> std::uint64_t { return open_topology(grid.world(), path).nodes; }},
        {"machine",
         {"torus:4x2mx2", "dragonfly:3x2x2x2", "fattree:2x3x4,up=2"},
         [](const Grid& grid, Path, Path text) -> std::uint64_t {
             return is_topology_spec(text) ? open_topology(grid.world(), text).nodes : 0;
         }},
        {"routes",
         {"Hop 1: [0-3] 0 (0 0 0) -> 2 (1 0 0)\nHop 2: [0-3] 2 (1 0 0) -> 3 (1 1 0)\nHop 1: [1-0] 1 (0 1 0) -> 0 (0 0 "
          "0)\n"},
         read_routes}};
}

}  // namespace semigrid::test
