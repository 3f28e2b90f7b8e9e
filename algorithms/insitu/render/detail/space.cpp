#include <semigrid/algorithms/insitu/render/detail/space.hpp>

#include <numbers>

#include <semigrid/primitives/model/picture/ticks.hpp>

namespace semigrid::insitu::detail {
namespace {

/// The height of a pressure level goes with its logarithm.
bool is_pressure_height(const Coordinate& coordinate) {
    return coordinate.axis == 2 && coordinate.is_air_pressure() && coordinate.positions.size() > 1 &&
           std::ranges::min(coordinate.positions) > 0;
}

/// 0 if the units are no length that is known here.
double metres_a_unit(const Coordinate& coordinate, double latitude) {
    constexpr double metres_a_degree = 111195;
    constexpr double scale_height = 7000;  // of the atmosphere, as log-pressure coordinates take it
    if (is_pressure_height(coordinate)) return scale_height;
    if (coordinate.is_latitude()) return metres_a_degree;
    if (coordinate.is_longitude()) return metres_a_degree * std::max(std::cos(latitude * std::numbers::pi / 180), 0.1);
    if (coordinate.has_units({"m", "meter", "meters", "metre", "metres", "METERS", "gpm"})) return 1;
    if (coordinate.has_units({"km", "kilometer", "kilometers", "kilometre", "kilometres"})) return 1e3;
    if (coordinate.has_units({"cm", "centimeter", "centimeters", "centimetre", "centimetres"})) return 1e-2;
    if (coordinate.has_units({"mm", "millimeter", "millimeters", "millimetre", "millimetres"})) return 1e-3;
    if (coordinate.has_units({"ft", "foot", "feet"})) return 0.3048;
    return 0;
}

/// The distances of an axis's points from its first. Two axes can be drawn to one scale if they have the same unit.
struct Distances {
    std::vector<double> values;
    std::optional<std::string> unit;  // none if the axis has no positions

    double extent() const { return values.back(); }
    double mean_cell() const { return extent() / (std::ssize(values) - 1.0); }
    void stretch(double factor) {
        for (double& value : values) value *= factor;
    }
};

Distances distances_along(const Coordinate& coordinate, Index points, double spacing, double latitude) {
    Distances distances{std::vector<double>(points), {}};
    const std::vector<double>& at = coordinate.positions;
    if (at.empty()) {
        for (Index k = 0; k < points; ++k) distances.values[k] = spacing * static_cast<double>(k);
        return distances;
    }
    const bool logarithmic = is_pressure_height(coordinate);
    for (Index k = 0; k < points; ++k)
        distances.values[k] = std::abs(logarithmic ? std::log(at[k]) - std::log(at[0]) : at[k] - at[0]);
    const double metres = metres_a_unit(coordinate, latitude);
    if (metres > 0) distances.stretch(metres);
    distances.unit = metres > 0 ? "m" : coordinate.units;
    return distances;
}

/// The greatest of 1, 2 or 5 times a power of ten that is at most `value`.
double round_down(double value) { return 1 / round_step(1 / value); }

void fit_horizontals(Distances& x, Distances& y, const Coordinates& coordinates, std::vector<std::string>& notes) {
    if (!x.unit && !y.unit) return;
    if (x.unit != y.unit) {
        Distances& follower = x.unit ? y : x;
        const Distances& leader = x.unit ? x : y;
        if (follower.unit) notes.push_back(coordinates[0].name + " and " + coordinates[1].name + " not to one scale");
        follower.stretch(leader.mean_cell() / follower.mean_cell());
        follower.unit = leader.unit;
    }
    const int shorter = x.extent() < y.extent() ? 0 : 1;
    const double ratio = std::max(x.extent(), y.extent()) / std::min(x.extent(), y.extent());
    if (ratio <= 20) return;
    const double factor = round_down(ratio / 3);
    (shorter == 0 ? x : y).stretch(factor);
    notes.push_back(coordinates[shorter].name + " stretched ×" + number_text(factor, 6));
}

void fit_vertical(Distances& z, const Distances& longest, std::optional<double> chosen,
                  std::vector<std::string>& notes) {
    const double ratio = z.extent() / longest.extent();
    if (z.unit != longest.unit) {
        z.stretch(chosen.value_or(1) * 0.45 / ratio);
        notes.emplace_back("vertical not to scale");
    } else if (z.unit || chosen) {
        const double factor =
            chosen.value_or(ratio < 0.2 ? round_down(0.6 / ratio) : (ratio > 5 ? round_down(2 / ratio) : 1));
        z.stretch(factor);
        notes.push_back("vertical exaggeration ×" + number_text(factor, 6));
    }
}

}  // namespace

SpaceAxis::SpaceAxis(Coordinate coordinate, std::vector<double> places, double extent)
    : coordinate_(std::move(coordinate)), places_(std::move(places)), extent_(extent) {
    const Index cells = std::ssize(places_) - 1;
    if (cells == 0) return;
    const double mean = extent_ / static_cast<double>(cells);
    narrowest_ = mean;
    bool even = true;  // as far as positions in single precision can tell
    for (Index k = 1; k <= cells; ++k) {
        even &= std::abs(places_[k] - mean * static_cast<double>(k)) < 1e-3 * mean;
        narrowest_ = std::min(narrowest_, places_[k] - places_[k - 1]);
    }
    if (even) {
        for (Index k = 1; k < cells; ++k) places_[k] = mean * static_cast<double>(k);
        per_unit_ = 1 / mean;
        return;
    }
    constexpr Index finer = 8;
    per_unit_ = finer / mean;
    for (Index k = 0, cell = 0; k < finer * cells; ++k) {
        while (cell + 1 < cells && places_[cell + 1] * per_unit_ < static_cast<double>(k)) ++cell;
        cells_.push_back(cell);
    }
}

bool SpaceAxis::is_logarithmic() const { return is_pressure_height(coordinate_); }

std::string SpaceAxis::title() const {
    std::string units = coordinate_.units;
    if (counts_points()) units = "index";
    if (coordinate_.is_longitude()) units = "°E";
    if (coordinate_.is_latitude()) units = "°N";
    return coordinate_.name + (units.empty() || units == "1" ? "" : " (" + units + ")");
}

double SpaceAxis::share_of(double reading) const {
    if (first() == last()) return 0.5;
    return is_logarithmic() ? std::log(reading / first()) / std::log(last() / first())
                            : (reading - first()) / (last() - first());
}

double SpaceAxis::reading_at(double share) const {
    return is_logarithmic() ? first() * std::pow(last() / first(), share) : std::lerp(first(), last(), share);
}

Space::Space(const Coordinates& coordinates, const Box& domain, const FrameStyle& style,
             std::optional<Section> section) {
    const Vector& spacing = style.picture.spacing;
    if (!std::ranges::all_of(spacing, [](double s) { return s > 1e-30 && s < 1e30; }))
        throw Error("the spacing of the points must be above 0");
    if (const double factor = style.vertical_exaggeration.value_or(1); !(factor >= 1e-9 && factor <= 1e9))
        throw Error("the vertical exaggeration must be from 1e-9 to 1e9");
    const auto is_hidden = [&](int axis) { return section && section->axis == axis; };
    const auto is_long = [&](int axis) { return !is_hidden(axis) && domain.size(axis) > 1; };

    double latitude = 0;
    if (const std::vector<double>& at = coordinates[1].positions; coordinates[1].is_latitude() && !at.empty())
        latitude = is_hidden(1) ? at[section->point] : at.front() / 2 + at.back() / 2;
    std::array<Distances, 3> along;
    for (int axis = 0; axis < 3; ++axis)
        along[axis] = distances_along(coordinates[axis], domain.size(axis), spacing[axis], latitude);
    if (is_long(0) && is_long(1)) fit_horizontals(along[0], along[1], coordinates, notes);
    if (is_long(2) && (is_long(0) || is_long(1))) {
        const int longest = !is_long(1) || (is_long(0) && along[0].extent() >= along[1].extent()) ? 0 : 1;
        fit_vertical(along[2], along[longest], style.vertical_exaggeration, notes);
    }

    double cell = 0;
    double longest = 0;
    for (int axis = 0; axis < 3; ++axis) {
        if (!is_long(axis)) continue;
        cell = std::max(cell, along[axis].mean_cell());
        longest = std::max(longest, along[axis].extent());
    }
    for (int axis = 0; axis < 3; ++axis) {
        const bool flat = domain.size(axis) == 1;
        if (!flat) along[axis].stretch(1 / (is_hidden(axis) ? along[axis].mean_cell() : cell));
        const double thickness = is_hidden(axis) || cell == 0 ? 1 : longest / cell / 8;
        const double extent = flat ? thickness : along[axis].extent();
        if (!std::isnormal(extent))
            throw Error("the positions along " + coordinates[axis].name + " are too extreme to draw");
        axes[axis] = SpaceAxis(coordinates[axis], std::move(along[axis].values), extent);
    }
}

}  // namespace semigrid::insitu::detail
