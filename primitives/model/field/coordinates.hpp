// Where a field's points lie, and which moment of which field a step shows.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <semigrid/primitives/model/field/field.hpp>

namespace semigrid::insitu {

/// One axis of a rectilinear grid.
struct Coordinate {
    std::string name{};
    std::string units{};              ///< as in the CF conventions: m, km, degrees_east, degrees_north, hPa, ...
    std::vector<double> positions{};  ///< one for each point, strictly ascending or descending; or none
    bool down = false;                ///< greater positions lie lower, as depths do; a vertical pressure always does
    std::optional<int> axis{};        ///< 0 if it is x, 1 if y and 2 if z; those without take what is left, in order

    bool operator==(const Coordinate&) const = default;

    bool is_longitude() const {
        return has_units({"degrees_east", "degree_east", "degrees_E", "degree_E", "degreesE", "degreeE"});
    }
    bool is_latitude() const {
        return has_units({"degrees_north", "degree_north", "degrees_N", "degree_N", "degreesN", "degreeN"});
    }
    bool is_air_pressure() const {
        return has_units({"Pa", "hPa", "kPa", "mb", "mbar", "millibar", "millibars", "pascal", "pascals", "hectopascal",
                          "hectopascals", "hpa", "atm"});
    }
    bool is_pressure() const { return is_air_pressure() || has_units({"bar", "dbar", "decibar", "decibars"}); }

    bool has_units(std::initializer_list<std::string_view> spellings) const {
        return std::ranges::find(spellings, units) != spellings.end();
    }
};

/// By the axes of an array, fastest first.
using Coordinates = std::array<Coordinate, 3>;

/// All ranks give the same.
struct Snapshot {
    /// Each name has its own count of steps, range of colours and controller.
    std::string field{};
    /// By default one more than the field's last, from 0. A restarted simulation gives its own.
    std::optional<Index> step{};
    std::optional<double> time{};
    std::string time_units{};  ///< such as "s", or "days since 2020-01-01", which makes the time a date
    std::string calendar{};    ///< one of the CF conventions'; by default the standard one
};

}  // namespace semigrid::insitu
