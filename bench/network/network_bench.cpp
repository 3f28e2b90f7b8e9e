// usage: network_bench qap INSTANCE.dat SECONDS | plain PROFILE TORUS RANKS_PER_NODE | reroute TORUS
// The assignment solver on a QAPLIB instance; and plain serial versions of routing and of rerouting, beside ours.
#include <fmt/format.h>

#include <fstream>
#include <map>
#include <random>

#include <semigrid/algorithms/network/remap/quadratic_assignment.hpp>
#include <semigrid/algorithms/network/reroute.hpp>
#include <semigrid/io/network/topology.hpp>

#include <semigrid/bench/mpi_program.hpp>

namespace {

using namespace semigrid;

std::string solve_instance(const std::string& path, double seconds) {
    std::ifstream file(path);
    AssignmentProblem problem;
    file >> problem.size;
    for (auto* matrix : {&problem.flow, &problem.distance}) {
        for (int k = 0; file && k < problem.size * problem.size; ++k) file >> matrix->emplace_back();
    }
    if (!file) throw Error(path + ": not a QAPLIB instance");
    return fmt::format("\"cost\": {:.0f}", problem.cost(solve_assignment(MPI_COMM_SELF, problem, {seconds})));
}

/// Streams, a walk for each line, and a map of links.
std::string plain_routing(const std::string& path, const Topology& torus, int ranks_per_node) {
    const double started = MPI_Wtime();
    std::ifstream file(path);
    std::map<std::pair<int, int>, Index> load;
    Index hop_bytes = 0;
    int source = 0;
    int destination = 0;
    double bytes = 0;
    for (std::string rest; file >> source >> destination >> bytes; std::getline(file, rest)) {
        int node = source / ranks_per_node;
        int stride = torus.nodes;
        for (const auto& [size, wraps] : torus.dimensions) {
            stride /= size;
            const int goal = destination / ranks_per_node / stride % size;
            for (int at = node / stride % size; at != goal; at = node / stride % size) {
                const int upward = (goal - at + size) % size;
                const bool up = wraps ? 2 * upward - (at % 2 == 0 ? 1 : 0) < size : goal > at;
                const int next = node + ((at + (up ? 1 : size - 1)) % size - at) * stride;
                load[{node, next}] += static_cast<Index>(bytes);
                hop_bytes += static_cast<Index>(bytes);
                node = next;
            }
        }
    }
    return fmt::format(R"("hop_bytes": {}, "seconds": {{"plain": {}}})", hop_bytes, MPI_Wtime() - started);
}

/// Bellman and Ford's rounds over every link.
Index plain_lightest(const Topology& torus, const std::vector<Index>& load, int source, int goal, int hops) {
    std::vector<Index> best(static_cast<std::size_t>(torus.nodes), Min::identity<Index>());
    best[source] = 0;
    for (std::vector<Index> before = best; hops-- > 0; before = best) {
        for (int from = 0; from < torus.nodes; ++from) {
            for (int link = torus.link_begin[from]; link < torus.link_begin[from + 1]; ++link) {
                best[torus.link_end[link]] = std::min(best[torus.link_end[link]], std::max(before[from], load[link]));
            }
        }
    }
    return best[goal];
}

std::string reroute_ten_hops(const Topology& torus) {
    constexpr int trials = 200;
    std::mt19937 random(1);
    std::vector<Index> load(static_cast<std::size_t>(torus.links()));
    for (Index& bytes : load) bytes = static_cast<Index>(random() % 1000000);
    Rerouter rerouter(torus, load);
    HopSearch search(torus);
    double ours = 0;
    double plain = 0;
    for (int trial = 0; trial < trials; ++trial) {
        std::vector<int> route{static_cast<int>(random() % torus.nodes)};
        search.start_at(route.front());
        for (int tries = 0; route.size() <= 10; ++tries) {
            if (tries > 100000) throw Error("the torus is too small for routes of 10 hops");
            const auto choices = torus.neighbours(route.back());
            if (const int next = choices[random() % choices.size()]; search.hops_to(next) == std::ssize(route))
                route.push_back(next);
        }
        const double started = MPI_Wtime();
        const Index found = rerouter.improve(route, 0, Minimize::load).after.load;
        const double between = MPI_Wtime();
        if (found != plain_lightest(torus, load, route.front(), route.back(), 10))
            throw Error("the two versions differ");
        plain += MPI_Wtime() - between;
        ours += between - started;
    }
    return fmt::format(R"("seconds": {{"ours": {}, "plain": {}}})", ours / trials, plain / trials);
}

std::string run(const std::vector<std::string>& words) {
    if (words.size() == 3 && words[0] == "qap") return solve_instance(words[1], std::stod(words[2]));
    if (words.size() == 4 && words[0] == "plain")
        return plain_routing(words[1], open_topology(MPI_COMM_SELF, words[2]), std::stoi(words[3]));
    if (words.size() == 2 && words[0] == "reroute") return reroute_ten_hops(open_topology(MPI_COMM_SELF, words[1]));
    throw Error("there is no such task, or it takes other arguments");
}

}  // namespace

int main(int argc, char** argv) {
    return run_program(argc, argv, 2,
                       "network_bench qap INSTANCE.dat SECONDS | plain PROFILE TORUS RANKS_PER_NODE | reroute TORUS",
                       [](const Communicator&, const Arguments& words) { fmt::print("{{{}}}\n", run(words)); });
}
