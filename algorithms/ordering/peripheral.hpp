#pragma once

#include <optional>

#include <semigrid/algorithms/ordering/ordering.hpp>
#include <semigrid/primitives/containers/graph.hpp>

namespace semigrid {

struct Peripheral {
    Index vertex;  ///< 0-based
    Index eccentricity;
    Index component_size;
};

/// George and Liu's pseudo-peripheral vertex of the component of `start`. By default it starts at the vertex of least
/// (degree, index) that has a neighbour, and so gives the vertex from which `rcm` labels that component.
/// Throws if there is no such start. Collective.
Peripheral pseudo_peripheral(const Graph& graph, std::optional<Index> start = {}, const Shipping& shipping = {});

}  // namespace semigrid
