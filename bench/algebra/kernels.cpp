// usage: kernels MATRIX [dealt] [KERNEL...]
// Prints the least seconds of three runs, and a checksum, of each algorithm of algorithms/graph/, as JSON. Searches
// start at the first vertex of the greatest degree. The edge between i and j, counted from 0, has the length
// 1 + (i + j) % 16. baseline_kernels.cpp has the same as plain loops. `dealt` overrules the choice of a layout.
#include <fmt/format.h>

#include <semigrid/algorithms/graph/betweenness.hpp>
#include <semigrid/algorithms/graph/bfs.hpp>
#include <semigrid/algorithms/graph/components.hpp>
#include <semigrid/algorithms/graph/kcore.hpp>
#include <semigrid/algorithms/graph/pagerank.hpp>
#include <semigrid/algorithms/graph/shortest_paths.hpp>
#include <semigrid/algorithms/graph/triangles.hpp>
#include <semigrid/io/matrices/open_matrix.hpp>

#include <semigrid/bench/mpi_program.hpp>

namespace {

using namespace semigrid;

void time_kernels(const Communicator& world, const Arguments& arguments) {
    Arguments chosen(arguments.begin() + 1, arguments.end());
    const auto source = open_matrix(world, arguments[0]);
    const Graph graph = std::erase(chosen, "dealt") > 0 ? Graph(Grid::rectangular(world), *source) : Graph(*source);
    const Degrees degree(graph);
    const auto greatest = reduce<Max>(degree);
    const Index root = reduce<Min>(select_if(
        Indices(graph.vertices()), [=](Index, auto own) { return own == greatest; }, degree));
    const auto lengths = transform(graph, [](bool, Index i, Index j) { return static_cast<int>(1 + (i + j) % 16); });
    const auto sum_without = [](const auto& values, auto absent) {
        return reduce<Plus>(view([=](auto value) { return value == absent ? 0 : Index{value}; }, values));
    };
    const std::vector<std::pair<std::string, std::function<double()>>> kernels{
        {"bfs", [&] { return sum_without(breadth_first_search(graph, root), -1); }},
        {"components", [&] { return count_components(graph); }},
        {"pagerank", [&] { return gather(pagerank(graph, 10), std::array{root})[0]; }},
        {"shortest_paths", [&] { return sum_without(shortest_paths(lengths, root), Min::identity<int>()); }},
        {"triangles", [&] { return count_triangles(graph); }},
        {"betweenness", [&] { return reduce<Plus>(dependencies(graph, root)); }},
        {"kcore", [&] { return reduce<Plus>(core_numbers(graph)); }}};
    for (const std::string& name : chosen) {
        if (std::ranges::none_of(kernels, [&](const auto& kernel) { return kernel.first == name; }))
            throw Error("there is no kernel '" + name + "'");
    }

    std::string json;
    for (const auto& [name, kernel] : kernels) {
        if (!chosen.empty() && std::ranges::count(chosen, name) == 0) continue;
        double checksum = 0;
        double least = Min::identity<double>();
        for (int turn = 0; turn < 3; ++turn)
            least = std::min(least, measure(world, [&, &run = kernel] { checksum = run(); }).seconds);
        json += fmt::format(R"({}"{}": {{"seconds": {:.6f}, "checksum": {:.12g}}})", json.empty() ? "" : ", ", name,
                            least, checksum);
    }
    if (world.rank() == 0) fmt::print("{{{}}}\n", json);
}

}  // namespace

int main(int argc, char** argv) {
    return run_program(argc, argv, 1, "kernels MATRIX [dealt] [KERNEL...]", time_kernels);
}
