#pragma once

#include <string>

#include <semigrid/primitives/model/field/coordinates.hpp>

namespace semigrid::insitu {

/// "2020-01-02 06:00" if the units are like "hours since 2020-01-01" and the calendar is the Gregorian one, or
/// else "t = 30 s". Empty if there is no time.
std::string time_text(const Snapshot& snapshot);

}  // namespace semigrid::insitu
