#pragma once

#include <cmath>

namespace semigrid::detail {

/// Zero times a number is zero, unless that is infinite or NaN. So a loop over entries needs one test, not three.
inline bool all_finite(double a, double b, double c) { return !std::isnan(0 * a * b * c); }

}  // namespace semigrid::detail
