#include <semigrid/io/fields/detail/cf_axes.hpp>

#include <fmt/format.h>

#include <semigrid/io/fields/detail/cf_values.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::insitu::detail {
namespace {

enum class Role : std::uint8_t { x, y, z, time, unknown };

bool is_among(const std::string& word, std::initializer_list<std::string_view> words) {
    return std::ranges::find(words, word) != words.end();
}

Role role_by_attributes(const Dataset& positions) {
    const std::string axis = lower_case(positions.text("axis"));
    if (is_among(axis, {"x", "y", "z", "t"})) return static_cast<Role>(std::string_view("xyzt").find(axis));
    const Coordinate measure{.units = positions.text("units")};
    const std::string name = positions.text("standard_name");
    if (name == "time" || lower_case(measure.units).find(" since ") != std::string::npos) return Role::time;
    if (measure.is_longitude() || is_among(name, {"longitude", "grid_longitude", "projection_x_coordinate"}))
        return Role::x;
    if (measure.is_latitude() || is_among(name, {"latitude", "grid_latitude", "projection_y_coordinate"}))
        return Role::y;
    const bool vertical = measure.is_pressure() || !positions.text("positive").empty() ||
                          is_among(name, {"depth", "height", "altitude", "air_pressure", "model_level_number"});
    return vertical ? Role::z : Role::unknown;
}

Role role_by_name(const std::string& name) {
    if (name == "t" || name.find("time") != std::string::npos) return Role::time;
    if (is_among(name, {"x", "lon", "longitude"})) return Role::x;
    if (is_among(name, {"y", "lat", "latitude"})) return Role::y;
    return is_among(name, {"z", "lev", "level", "plev", "depth", "height", "altitude"}) ? Role::z : Role::unknown;
}

struct DescribedAxis {
    Dataset::Dimension dimension;
    std::optional<Dataset> positions;
    Role role = Role::unknown;
};

std::vector<Dataset> auxiliary_coordinates(const DatasetStore& store, const Dataset& dataset) {
    std::vector<Dataset> found;
    for (const std::string& path : companions_of(dataset)) {
        if (std::optional<Dataset> companion = store.find(path)) found.push_back(std::move(*companion));
    }
    return found;
}

DescribedAxis describe_axis(const DatasetStore& store, const Dataset::Dimension& dimension,
                            const std::vector<Dataset>& auxiliary) {
    DescribedAxis axis{dimension, dimension.coordinate.empty() ? std::nullopt : store.find(dimension.coordinate)};
    const auto lies_along = [&](const Dataset& other) {
        return other.dimensions.size() == 1 && other.dimensions[0].size == dimension.size;
    };
    if (axis.positions && !lies_along(*axis.positions)) axis.positions.reset();
    for (const Dataset& other : auxiliary) {
        const bool fits = lies_along(other) && !dimension.name.empty() && other.dimensions[0].name == dimension.name;
        if (fits && !axis.positions) axis.positions = other;
    }
    if (axis.positions) axis.role = role_by_attributes(*axis.positions);
    if (axis.role == Role::unknown) axis.role = role_by_name(lower_case(dimension.name));
    return axis;
}

std::optional<std::size_t> choose_time(const std::vector<DescribedAxis>& axes, std::vector<std::string>& warnings) {
    if (axes.size() < 3) return std::nullopt;
    std::optional<std::size_t> time;
    std::vector<std::size_t> longer;  // than one point
    for (std::size_t k = 0; k < axes.size(); ++k) {
        if (axes[k].dimension.size > 1) longer.push_back(k);
        if (axes[k].role == Role::time && (!time || axes[*time].dimension.size == 1)) time = k;
    }
    if (time && (axes[*time].dimension.size > 1 || longer.size() < 4)) return time;
    const std::size_t first = axes.size() > 4 && longer.size() == 4 ? longer[0] : 0;
    const Dataset::Dimension& dimension = axes[first].dimension;
    const bool is_spare = axes.size() == 4 || longer.size() == 4;
    const bool grows = axes.size() == 3 && dimension.unlimited && !axes[1].dimension.unlimited;
    if (axes[first].role != Role::unknown || !(is_spare || grows)) return std::nullopt;
    if (dimension.size > 1 && (grows || !dimension.name.empty())) {
        warnings.push_back(fmt::format("the {} axis{} was taken to be time{}", grows ? "unlimited" : "first",
                                       dimension.name.empty() ? "" : ", " + in_quotes(dimension.name) + ",",
                                       grows ? "; --time-axis none makes it z" : ""));
    }
    return first;
}

/// Fastest first. Those of one point give way, the nameless before the others.
std::vector<std::size_t> choose_space(const std::vector<DescribedAxis>& axes, std::optional<std::size_t> time) {
    std::vector<std::size_t> space;
    for (std::size_t k = axes.size(); k-- > 0;) {
        if (k != time) space.push_back(k);
    }
    for (const Role spared_up_to : {Role::time, Role::x}) {
        for (std::size_t k = space.size(); k-- > 0 && space.size() > 3;) {
            const DescribedAxis& axis = axes[space[k]];
            if (axis.dimension.size == 1 && axis.role >= spared_up_to)
                space.erase(space.begin() + static_cast<std::ptrdiff_t>(k));
        }
    }
    return space;
}

/// Of a dataset with one axis or none. NaN where one is missing.
std::vector<double> all_values(const DatasetStore& store, const Dataset& dataset, const std::string& what) {
    Slab slab;
    for (const Dataset::Dimension& dimension : dataset.dimensions) slab = {{0}, {dimension.size}};
    const Index count = slab.count.empty() ? 1 : slab.count[0];
    if (count > Index{1} << 27) throw LocalError(what + ", and the limit is 2^27 coordinates along an axis");
    std::vector<double> values(count);
    store.read(dataset.path, slab, values.data());
    std::vector<std::string> ignored;
    Encoding encoding = encoding_of(dataset, ignored);
    encoding.valid = Encoding{}.valid;  // many a longitude of 350 is declared to lie from -180 to 180
    encoding.decode(std::span(values));
    return values;
}

bool is_monotonic(const std::vector<double>& values) {
    const auto all_in_order = [&](auto order) {
        return std::ranges::adjacent_find(values, std::not_fn(order)) == values.end();
    };
    return std::ranges::all_of(values, [](double value) { return std::abs(value) < 1e300; }) &&
           (all_in_order(std::less{}) || all_in_order(std::greater{}));
}

bool points_down(const Dataset& positions, const Coordinate& coordinate, std::vector<std::string>& warnings) {
    const std::string positive = lower_case(positions.text("positive"));
    if (!positive.empty()) return positive == "down";
    const bool is_depth =
        positions.text("standard_name") == "depth" || lower_case(coordinate.name).starts_with("depth");
    if (!is_depth || std::ranges::max(coordinate.positions) <= 0) return false;
    warnings.push_back(in_quotes(coordinate.name) + " has no attribute `positive`, and was taken to point down");
    return true;
}

Coordinate coordinate_of(const DatasetStore& store, const DescribedAxis& axis, const std::string& what,
                         std::vector<std::string>& warnings) {
    Coordinate coordinate{axis.dimension.name};
    if (!axis.positions) return coordinate;
    coordinate = {axis.positions->name(), axis.positions->text("units"), all_values(store, *axis.positions, what)};
    std::vector<double>& at = coordinate.positions;
    if (coordinate.is_longitude() && !is_monotonic(at)) {  // it may cross the meridian where longitudes start again
        for (std::size_t k = 1; k < at.size(); ++k) at[k] -= 360 * std::round((at[k] - at[k - 1]) / 360);
    }
    if (!is_monotonic(at)) {
        warnings.push_back("the values of " + in_quotes(coordinate.name) +
                           " neither ascend nor descend, so its points are drawn evenly, as they are stored");
        return {coordinate.name};
    }
    coordinate.down = points_down(*axis.positions, coordinate, warnings);
    return coordinate;
}

void read_times(const DatasetStore& store, const std::vector<DescribedAxis>& axes, const FieldAxes& chosen,
                const std::vector<Dataset>& auxiliary, const std::string& what, FieldFile& field) {
    std::optional<Dataset> times = chosen.time ? axes[*chosen.time].positions : std::nullopt;
    for (const Dataset& other : auxiliary) {
        const bool is_valid_time =
            role_by_attributes(other) == Role::time && other.text("standard_name") != "forecast_reference_time";
        if (!times && field.steps == 1 && other.dimensions.empty() && is_valid_time) times = other;
    }
    if (!times) return;
    field.times = all_values(store, *times, what);
    field.time_units = times->text("units");
    field.calendar = times->text("calendar");
}

}  // namespace

std::vector<std::string> companions_of(const Dataset& dataset) {
    const std::string group = dataset.path.substr(0, dataset.path.rfind('/') + 1);
    std::vector<std::string> paths;
    for (const char* key : {"coordinates", "bounds", "climatology"}) {
        for (const std::string& name : split(dataset.text(key), ' ')) {
            if (!name.empty()) paths.push_back(name.starts_with('/') ? name.substr(1) : group + name);
        }
    }
    return paths;
}

FieldAxes read_axes(const DatasetStore& store, const Dataset& dataset, std::optional<bool> time_first,
                    const std::string& what, FieldFile& field) {
    const std::vector<Dataset> auxiliary = auxiliary_coordinates(store, dataset);
    std::vector<DescribedAxis> axes;
    for (const Dataset::Dimension& dimension : dataset.dimensions)
        axes.push_back(describe_axis(store, dimension, auxiliary));
    FieldAxes chosen;
    if (!time_first) chosen.time = choose_time(axes, field.warnings);
    if (time_first == true) chosen.time = 0;
    chosen.space = choose_space(axes, chosen.time);
    if (chosen.space.size() < 2 || chosen.space.size() > 3)
        throw LocalError(what + ", but a field has 2 or 3 axes beside time and those of one point");

    field.steps = chosen.time ? axes[*chosen.time].dimension.size : 1;
    for (std::size_t k = 0; k < chosen.space.size(); ++k) {
        const DescribedAxis& axis = axes[chosen.space[k]];
        field.domain[k] = axis.dimension.size;
        field.coordinates[k] = coordinate_of(store, axis, what, field.warnings);
        const auto rivals =
            std::ranges::count(chosen.space, axis.role, [&](std::size_t other) { return axes[other].role; });
        if (axis.role <= Role::z && rivals == 1) field.coordinates[k].axis = static_cast<int>(axis.role);
    }
    read_times(store, axes, chosen, auxiliary, what, field);
    for (const Dataset& other : auxiliary) {
        if (other.dimensions.size() < 2) continue;
        field.warnings.push_back("the coordinate " + in_quotes(other.name()) +
                                 " varies along several axes; only rectilinear grids are drawn in physical space");
        break;
    }
    return chosen;
}

}  // namespace semigrid::insitu::detail
