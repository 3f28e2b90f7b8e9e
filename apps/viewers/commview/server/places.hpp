// Coordinates for every kind of topology, by which the page groups and orders the vertices.
#pragma once

#include <string>
#include <vector>

#include <semigrid/primitives/model/network/network.hpp>

namespace semigrid::app {

struct PlaceDimension {
    std::string name;
    std::vector<int> of_vertex;  ///< -1 for a switch that stands above this level
};

/// The coarsest first: a lattice's or the recorded coordinates, the levels of a dragonfly or of a tree of switches, or
/// else blocks of consecutive nodes.
std::vector<PlaceDimension> places_of(const Topology& topology);

}  // namespace semigrid::app
