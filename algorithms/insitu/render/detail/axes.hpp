// The domain's outline in a frame, and the ticks and titles along its outer edges.
#pragma once

#include <semigrid/algorithms/insitu/render/detail/camera.hpp>
#include <semigrid/algorithms/insitu/render/detail/space.hpp>

namespace semigrid::insitu::detail {

/// The room that they need. A slice has the axis that it looks along.
Margins margins_for_axes(const Space& space, const FrameStyle& style, std::optional<int> slice_axis);

void add_axes(const Space& space, const Camera& camera, double text_pixels, Frame& frame, Annotations& annotations);

/// About how wide the label of an axis is drawn.
double label_width(const std::string& text, double text_pixels);

}  // namespace semigrid::insitu::detail
