#include <semigrid/io/fields/detail/cf_conventions.hpp>

#include <filesystem>
#include <regex>

#include <fmt/format.h>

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
    if (is_among(name, {"time", "forecast_period"}) || lower_case(measure.units).find(" since ") != std::string::npos ||
        measure.has_units({"s", "seconds", "minutes", "hours", "days", "months", "years"}))
        return Role::time;
    if (measure.is_longitude() || is_among(name, {"longitude", "grid_longitude", "projection_x_coordinate"}))
        return Role::x;
    if (measure.is_latitude() || is_among(name, {"latitude", "grid_latitude", "projection_y_coordinate"}))
        return Role::y;
    const bool vertical = measure.is_pressure() || !positions.text("positive").empty() ||
                          is_among(name, {"depth", "height", "altitude", "air_pressure", "model_level_number"});
    return vertical ? Role::z : Role::unknown;
}

Role role_by_name(const std::string& name) {
    if (name.find("time") != std::string::npos ||
        is_among(name, {"t", "date", "dates", "step", "steps", "year", "season", "month", "day", "dayofyear", "hour",
                        "lead"}))
        return Role::time;
    if (is_among(name, {"x", "lon", "longitude"})) return Role::x;
    if (is_among(name, {"y", "lat", "latitude"})) return Role::y;
    return is_among(name, {"z", "lev", "level", "plev", "depth", "height", "altitude"}) ? Role::z : Role::unknown;
}

struct DescribedAxis {
    Dataset::Dimension dimension;
    std::optional<Dataset> positions;
    Role role = Role::unknown;
};

/// Whether its name or its coordinate's standard name has a match.
bool is_called(const DescribedAxis& axis, const char* pattern) {
    const std::string names = axis.dimension.name + '_' + (axis.positions ? axis.positions->text("standard_name") : "");
    return std::regex_search(lower_case(names), std::regex(pattern));
}

bool seems_horizontal(const DescribedAxis& axis) {
    return axis.role <= Role::y ||
           is_called(axis, R"((lat|lon|itude)s?[_\d]|north|east|(^|_)(n|num|dim)?([xy].?|[ij]|eta|row|col)s?(dim)?_)");
}

/// Where the other axes say what they are, this one must say that it is a height. Otherwise it is one unless it says
/// that it is something else, such as an ensemble's members.
bool may_be_height(const DescribedAxis& axis, bool others_are_known) {
    if (axis.role != Role::unknown) return axis.role != Role::time;
    if (is_called(axis, "lev")) return true;
    if (is_called(axis,
                  "^(n_?)?ens_|expver|number|member|ensemble|realization|band|channel|component|species|quantile|"
                  "variable|model|scenario|wavelength|freq|zone"))
        return false;
    const Coordinate measure{.units = axis.positions ? axis.positions->text("units") : ""};
    return !others_are_known || axis.dimension.name.empty() ||
           measure.has_units({"m", "km", "cm", "mm", "meters", "metres"}) ||
           is_called(axis,
                     "depth|height|alt|layer|^n?lay_|sigma|hybrid|vert|bottom_top|slice|plane|^s_(rho|w)_|"
                     "(^|_)(n|num|dim)?(z|k(dim)?_)");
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
    Encoding encoding = encoding_of(dataset, what, ignored);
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

Coordinate coordinate_of(const DatasetStore& store, const DescribedAxis& axis, bool as_stored, const std::string& what,
                         std::vector<std::string>& warnings) {
    Coordinate coordinate{axis.dimension.name};
    if (!axis.positions) return coordinate;
    coordinate = {axis.positions->name(), axis.positions->text("units"), all_values(store, *axis.positions, what)};
    std::vector<double>& at = coordinate.positions;
    if (coordinate.is_longitude() && !is_monotonic(at)) {  // it may cross the meridian where longitudes start again
        for (std::size_t k = 1; k < at.size(); ++k) at[k] -= 360 * std::round((at[k] - at[k - 1]) / 360);
    }
    if (!is_monotonic(at)) {
        if (as_stored || at.size() == 1) return {coordinate.name};
        throw LocalError(
            what + ", and the values of " + in_quotes(coordinate.name) +
            " neither ascend nor descend; sort them, or give --spacing 1,1,1 to draw the points as they are stored");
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
        // A forecast's axis may be when it started, or how far it looks ahead.
        const bool is_along_steps = chosen.time && other.dimensions.size() == 1 && !other.dimensions[0].name.empty() &&
                                    other.dimensions[0].name == axes[*chosen.time].dimension.name;
        const bool fits = is_along_steps || (field.steps == 1 && other.dimensions.empty());
        if (fits && is_valid_time && (!times || other.text("standard_name") == "time")) times = other;
    }
    if (!times) return;
    field.times = all_values(store, *times, what);
    field.time_units = times->text("units") == "1" ? "" : times->text("units");
    field.calendar = times->text("calendar");
}

void require_space(const std::vector<DescribedAxis>& axes, const FieldAxes& chosen, const std::string& what) {
    if (chosen.space.size() < 3) return;
    for (std::size_t place = 0; place < 3; ++place) {
        const std::size_t k = chosen.space[place];
        const DescribedAxis& a = axes[chosen.space[(place + 1) % 3]];
        const DescribedAxis& b = axes[chosen.space[(place + 2) % 3]];
        const bool others_are_known =
            std::max(a.role, b.role) <= Role::z || (seems_horizontal(a) && seems_horizontal(b));
        if (axes[k].dimension.size == 1 || may_be_height(axes[k], others_are_known)) continue;
        throw LocalError(what + ", and its axis " + in_quotes(axes[k].dimension.name) +
                         " does not seem to be one of space; keep one point of it, as `ncks -d` does, or say with "
                         "--time-axis which axis is time, and the others are drawn as space");
    }
}

/// A map's latitudes may stand beside the axes of its projection, and it is then drawn along those.
void require_rectilinear(const std::vector<DescribedAxis>& axes, const FieldAxes& chosen,
                         const std::vector<Dataset>& auxiliary, const std::string& what) {
    const auto is_placed = [&](std::size_t k) {
        return axes[k].dimension.size == 1 || (axes[k].positions && axes[k].role <= Role::z);
    };
    if (std::ranges::all_of(chosen.space, is_placed)) return;
    for (const Dataset& other : auxiliary) {
        const auto is_long = [](const Dataset::Dimension& dimension) { return dimension.size > 1; };
        if (std::ranges::count_if(other.dimensions, is_long) < 2 || role_by_attributes(other) == Role::time) continue;
        throw LocalError(what + ", and its coordinate " + in_quotes(other.name()) +
                         " varies along several axes; only rectilinear grids are drawn in physical space, so give "
                         "--spacing 1,1,1 to draw the points as they are stored");
    }
}

}  // namespace

std::vector<Dataset> companions_of(const DatasetStore& store, const Dataset& dataset) {
    std::vector<Dataset> found;
    for (const char* key : {"coordinates", "bounds", "climatology"}) {
        for (const std::string& name : split(dataset.text(key), ' ')) {
            // It is sought in the dataset's group, and then in those around that.
            std::optional<Dataset> companion;
            for (std::filesystem::path at = '/' + dataset.path;
                 !name.empty() && !companion && at.has_relative_path();) {
                at = at.parent_path();
                companion = store.find((at / name).lexically_normal().relative_path());
            }
            if (companion) found.push_back(std::move(*companion));
        }
    }
    return found;
}

FieldAxes read_axes(const DatasetStore& store, const Dataset& dataset, const FieldFormat& format,
                    const std::string& what, FieldFile& field) {
    const std::optional<bool> time_first = format.time_axis;
    const std::vector<Dataset> auxiliary = companions_of(store, dataset);
    std::vector<DescribedAxis> axes;
    for (const Dataset::Dimension& dimension : dataset.dimensions)
        axes.push_back(describe_axis(store, dimension, auxiliary));
    FieldAxes chosen;
    if (!time_first) chosen.time = choose_time(axes, field.warnings);
    if (time_first == true) chosen.time = 0;
    chosen.space = choose_space(axes, chosen.time);
    if (chosen.space.size() < 2 || chosen.space.size() > 3)
        throw LocalError(what + ", but a field has 2 or 3 axes beside time and those of one point");
    if (!time_first) require_space(axes, chosen, what);
    if (!format.as_stored) require_rectilinear(axes, chosen, auxiliary, what);

    field.steps = chosen.time ? axes[*chosen.time].dimension.size : 1;
    for (std::size_t k = 0; k < chosen.space.size(); ++k) {
        const DescribedAxis& axis = axes[chosen.space[k]];
        field.domain[k] = axis.dimension.size;
        field.coordinates[k] = coordinate_of(store, axis, format.as_stored, what, field.warnings);
        const auto rivals =
            std::ranges::count(chosen.space, axis.role, [&](std::size_t other) { return axes[other].role; });
        if (axis.role <= Role::z && rivals == 1) field.coordinates[k].axis = static_cast<int>(axis.role);
    }
    read_times(store, axes, chosen, auxiliary, what, field);
    return chosen;
}

}  // namespace semigrid::insitu::detail
