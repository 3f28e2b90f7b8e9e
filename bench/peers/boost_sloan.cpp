// A peer: Boost.Graph's sloan_ordering with its default weights. It takes a connected graph, so each component is one.
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/sloan_ordering.hpp>

#include <semigrid/bench/peers/plain_graph.hpp>

namespace {

using Priority = boost::property<boost::vertex_priority_t, double>;
using Properties = boost::property<boost::vertex_color_t, boost::default_color_type,
                                   boost::property<boost::vertex_degree_t, int, Priority>>;
using SloanGraph = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, Properties>;

struct Component {
    std::vector<int> vertices;
    SloanGraph graph{};
};

std::vector<Component> components_of(const bench::PlainGraph& plain) {
    std::vector<Component> components;
    std::vector<int> local(plain.size(), -1);
    for (int root = 0; root < plain.size(); ++root) {
        if (local[root] >= 0) continue;
        auto& [vertices, graph] = components.emplace_back(Component{{root}});
        local[root] = 0;
        for (int head = 0; head < std::ssize(vertices); ++head) {
            for (const int neighbour : plain.neighbours(vertices[head])) {
                if (local[neighbour] < 0) {
                    local[neighbour] = static_cast<int>(vertices.size());
                    vertices.push_back(neighbour);
                }
                if (head < local[neighbour]) add_edge(head, local[neighbour], graph);
            }
        }
    }
    return components;
}

std::vector<int> sloan_order(std::vector<Component>& components) {
    std::vector<int> permutation;
    for (auto& [vertices, graph] : components) {
        std::vector<std::size_t> local(vertices.size());
        if (vertices.size() > 1) {
            boost::sloan_ordering(graph, local.begin(), get(boost::vertex_color, graph), make_degree_map(graph),
                                  get(boost::vertex_priority, graph));
        }
        for (const std::size_t vertex : local) permutation.push_back(vertices[vertex]);
    }
    return permutation;
}

}  // namespace

// NOLINTNEXTLINE(bugprone-exception-escape)
int main(int argc, char** argv) { return bench::run_ordering_program(argc, argv, components_of, sloan_order); }
