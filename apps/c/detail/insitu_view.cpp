#include <semigrid/apps/c/detail/insitu_view.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <semigrid/apps/c/detail/call.hpp>
#include <semigrid/io/fields/step_files.hpp>
#include <semigrid/io/pictures/field_figures.hpp>

namespace semigrid::detail {
namespace {

std::optional<double> unless_nan(double value) { return std::isnan(value) ? std::nullopt : std::optional(value); }

insitu::Palette palette_named(const std::string& name) {
    const auto& names = insitu::palette_names;
    const auto* const found = std::ranges::find(names, name);
    if (found == names.end())
        throw Error(fmt::format("the palette is one of {}, not {}", fmt::join(names, ", "), name));
    return static_cast<insitu::Palette>(found - names.begin());
}

}  // namespace

std::string text_or(const char* text, const char* otherwise) {
    return text != nullptr && *text != '\0' ? text : otherwise;
}

std::optional<int> axis_lettered(const Communicator& comm, char letter) {
    require_same(comm, letter, "direction");
    if (letter == 0) return std::nullopt;
    const std::size_t found = std::string_view("xyzXYZ").find(letter);
    if (found == std::string_view::npos) throw Error("a direction is x, y or z");
    return static_cast<int>(found % 3);
}

FieldPicture::FieldPicture(const Communicator& comm, const semigrid_view& view, std::string folder)
    : kind_(text_or(view.render, "")),
      slice_axis_(axis_lettered(comm, view.slice_axis)),
      slice_position_(unless_nan(view.slice_position)),
      vtk_(view.vtk != 0),
      folder_(std::move(folder)) {
    require(comm, view.iso_count == 0 || (view.iso_count > 0 && view.iso_count <= 8 && view.iso != nullptr),
            "a view has up to 8 isosurfaces, whose values must not be null");
    iso_.assign(view.iso, view.iso + view.iso_count);
    const std::string palette = text_or(view.palette, "auto");
    insitu::FrameFiles files{.label = text_or(view.label, ""),
                             .second_label = text_or(view.second_label, ""),
                             .format = text_or(view.format, "png")};
    const std::array numbers{
        view.slice_position,       view.low, view.high, view.width_mm, view.azimuth, view.elevation,
        view.vertical_exaggeration};
    require_same(comm,
                 fmt::format("{} {} {} {} {} {} {} {} {}", kind_, palette, files.format, fmt::join(iso_, ","),
                             fmt::join(numbers, ","), view.logarithmic != 0, view.width, view.height, vtk_),
                 "view");

    const bool has_plane = slice_axis_ || slice_position_;
    if (kind_.empty() && (has_plane || !iso_.empty())) kind_ = has_plane ? "slice" : "isosurface";
    if (!kind_.empty() && kind_ != "isosurface" && kind_ != "volume" && kind_ != "slice")
        throw Error("what is rendered is an isosurface, a volume or a slice, not " + kind_);
    if ((has_plane && kind_ != "slice") || (!iso_.empty() && kind_ != "isosurface"))
        throw Error("a plane goes with a slice, and the values of isosurfaces with an isosurface");

    const insitu::Picture usual;
    std::array size{view.width, view.height};
    files.style.text_pixels *=
        std::max(std::min(1.0 * view.width / usual.width, 1.0 * view.height / usual.height), 1.0);
    if (!std::isnan(view.width_mm)) {
        files.style = FigureStyle::on_paper(view.width_mm, 0, 8, 300);
        size = insitu::frame_size_within(files.style);
    }
    style_ = {.picture = {size[0], size[1], unless_nan(view.azimuth).value_or(usual.azimuth),
                          unless_nan(view.elevation).value_or(usual.elevation)},
              .palette = palette_named(palette),
              .low = unless_nan(view.low),
              .high = unless_nan(view.high),
              .logarithmic = view.logarithmic != 0,
              .vertical_exaggeration = unless_nan(view.vertical_exaggeration),
              .text_pixels = files.style.text_pixels};
    sink_ = insitu::frame_files(folder_, std::move(files));
}

insitu::Renderer& FieldPicture::renderer(const insitu::Box& domain) {
    if (renderer_) return *renderer_;
    const std::optional<int> flat = insitu::flat_axis(domain);
    std::vector<std::unique_ptr<insitu::Renderer>> all;
    if (kind_ == "volume") {
        all.push_back(insitu::volume_rendering(sink_, style_));
    } else if (kind_ == "slice" || (kind_.empty() && flat)) {
        all.push_back(insitu::cross_section(
            {.axis = slice_axis_.value_or(flat.value_or(2)), .position = slice_position_}, sink_, style_));
    } else {
        all.push_back(insitu::isosurfaces(iso_, sink_, style_));
    }
    if (vtk_) all.push_back(insitu::vtk_blocks(folder_));
    renderer_ = vtk_ ? insitu::together(std::move(all)) : std::move(all[0]);
    return *renderer_;
}

}  // namespace semigrid::detail

semigrid_view semigrid_default_view() {
    const semigrid::insitu::Picture usual;
    semigrid_view view{};
    view.slice_position = view.low = view.high = view.width_mm = view.vertical_exaggeration = std::nan("");
    view.width = usual.width;
    view.height = usual.height;
    view.azimuth = usual.azimuth;
    view.elevation = usual.elevation;
    return view;
}
