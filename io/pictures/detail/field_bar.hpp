// What the pictures of an in situ run share.
#pragma once

#include <semigrid/io/pictures/detail/colour_bar.hpp>
#include <semigrid/primitives/model/field/annotations.hpp>

namespace semigrid::insitu::detail {

inline constexpr Colour guide_colour = 0x9aa2ad;
inline constexpr Colour faint_colour = 0xe3e6ea;

/// From 0 at the range's low end to 1 at its high end, and no further.
double share_of(const Range& range, double value);

/// With about `intervals` round ticks. `colour_at` takes a share of the range.
semigrid::detail::ColourBar field_bar(const Range& range, const Annotations::Scale& scale, double intervals,
                                      const std::function<Colour(double)>& colour_at);

}  // namespace semigrid::insitu::detail
