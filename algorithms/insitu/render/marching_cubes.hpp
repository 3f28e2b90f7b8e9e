// The triangles of an isosurface, block by block.
#pragma once

#include <span>

#include <semigrid/primitives/model/renderer.hpp>

namespace semigrid::insitu {

/// In the numbers of the field's points, unless they are given places.
struct Vertex {
    Vector position;
    Vector gradient;
};

using Triangle = std::array<Vertex, 3>;

/// Calls `emit` for this block's share of the surface between the values below `value` and the others. The shares of
/// all blocks, whole or reduced, fit edge to edge. Cells with a missing value have no triangles. `emit` runs on the
/// calling thread, and threads may triangulate at once.
void triangulate(const Block& block, double value, const std::function<void(const Triangle&)>& emit);

/// The same on a stretched grid: along each axis, `places` has the ascending places of all the domain's points.
void triangulate(const Block& block, double value, const std::array<std::span<const double>, 3>& places,
                 const std::function<void(const Triangle&)>& emit);

}  // namespace semigrid::insitu
