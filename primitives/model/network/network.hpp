// A machine's network and a job's traffic, as io/ reads them and algorithms/ studies them. Every rank has all of it,
// so a function that is given the same on every rank throws its Errors on every rank, even if it does not communicate.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include <semigrid/primitives/model/types.hpp>

namespace semigrid {

/// Compute nodes 0 to nodes - 1, then switches, and the directed links between them.
struct Topology {
    struct Dimension {
        int size;
        bool wraps;
    };

    std::string name;
    int nodes = 0;
    /// The links from vertex v are numbered link_begin[v] up to link_begin[v + 1], by ascending far end.
    std::vector<int> link_begin{0};
    std::vector<int> link_end{};
    /// Of a torus or mesh, whose nodes are numbered with the last dimension fastest. Otherwise none.
    std::vector<Dimension> dimensions{};
    std::vector<std::string> labels{};            ///< each vertex's name, if it has one
    std::vector<std::vector<int>> coordinates{};  ///< of each vertex, if the topology was learnt from recorded routes

    int vertices() const { return static_cast<int>(link_begin.size()) - 1; }
    int links() const { return link_begin.back(); }
    bool has_vertex(int vertex) const { return vertex >= 0 && vertex < vertices(); }
    bool is_lattice() const { return !dimensions.empty(); }

    /// Where there are switches, only they pass traffic on.
    bool forwards(int vertex) const { return vertex >= nodes || nodes == vertices(); }

    std::span<const int> neighbours(int vertex) const {
        return {link_end.data() + link_begin[vertex], link_end.data() + link_begin[vertex + 1]};
    }

    /// -1 if there is none. `from` must be a vertex; `require_link` checks that too.
    int link(int from, int to) const {
        const auto ends = neighbours(from);
        std::size_t before = 0;
        if (constexpr std::size_t few = 16; ends.size() <= few) {  // counting has no branch to mispredict
            for (const int end : ends) before += end < to ? 1 : 0;
        } else {
            before = static_cast<std::size_t>(std::lower_bound(ends.begin(), ends.end(), to) - ends.begin());
        }
        return before < ends.size() && ends[before] == to ? link_begin[from] + static_cast<int>(before) : -1;
    }

    /// A lattice's coordinates, the recorded ones, or else the vertex's number.
    std::vector<int> coordinates_of(int vertex) const;

    std::string label(int vertex) const { return labels.empty() ? std::to_string(vertex) : labels[vertex]; }

    /// Makes a link each way for each cable; repeats and loops are dropped. Throws if an end is no vertex.
    void connect(int vertex_count, std::vector<std::pair<int, int>> cables);
};

/// All that one rank sent to another.
struct Flow {
    int source;
    int destination;
    Index bytes;
    int recorded_hops = -1;  ///< if the profile gives them
};

/// Each pair of ranks once, by source and then destination.
struct Traffic {
    std::vector<Flow> flows;
    int ranks = 0;

    /// The pair's position, or -1.
    Index find(int source, int destination) const;

    /// Of one of `flows` itself, and not a copy.
    std::size_t position_of(const Flow& flow) const { return static_cast<std::size_t>(&flow - flows.data()); }
};

/// The node of each rank.
using Mapping = std::vector<int>;

/// Rank r on node r / ranks_per_node. Throws if `ranks` is negative, or `ranks_per_node` is not positive.
Mapping consecutive_mapping(int ranks, int ranks_per_node);

/// For each flow, the vertices that it passes, with both ends. Empty if it is not known.
using Routes = std::vector<std::vector<int>>;

}  // namespace semigrid
