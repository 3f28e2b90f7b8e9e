#pragma once

#include <cstdint>

#include <semigrid/primitives/model/network/network.hpp>

namespace semigrid {

/// The shortest routes between two nodes of a torus or mesh fill a box, whose nodes are found by arithmetic. It refers
/// to the topology, which must be such a lattice.
class LatticeBox {
public:
    explicit LatticeBox(const Topology& topology);

    /// Of the shortest routes, one whose heaviest link is lightest. From the goal backward, it takes the lightest link
    /// that will do.
    std::vector<int> lightest_route(int source, int goal, std::span<const Index> link_load);

private:
    /// From one position along an axis to the next.
    struct Step {
        std::size_t from;
        std::size_t to;
        int direction;
    };

    /// One dimension of the box. If both ways round are as long, it has the positions of both.
    struct Axis {
        std::vector<int> offsets;  // of each position, in the nodes' numbers
        std::vector<Step> steps;   // by ascending `to`
        std::size_t stride = 1;    // in the box's cells
    };

    void span_box(int source, int goal);
    void lighten_rows(std::span<const Index> link_load);
    int link_from(int node, int direction) const {
        return topology_.link_begin[node] +
               link_in_direction_[static_cast<std::size_t>(node) * directions_ + direction];
    }

    const Topology& topology_;
    std::size_t directions_;                       // up and down in each dimension
    std::vector<std::uint8_t> link_in_direction_;  // among a node's links
    std::vector<Axis> axes_;                       // the longest is the first, and changes fastest
    std::vector<Index> lightest_;                  // of the heaviest links on the ways to each cell
};

}  // namespace semigrid
