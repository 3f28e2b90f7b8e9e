#include <semigrid/apps/commands/options/frame_options.hpp>

#include <semigrid/apps/cli/values.hpp>
#include <semigrid/io/pictures/field_figures.hpp>

namespace semigrid::app {
namespace {

const std::vector<std::string> opaque_ends{"high", "low", "both"};
const std::vector<std::string> palettes(insitu::palette_names.begin(), insitu::palette_names.end());

class NoPicture : public insitu::Renderer {
    bool shows(const insitu::Box& /*block*/, const insitu::Range& /*range*/) const override { return false; }
    void draw(const insitu::Block& /*block*/, int /*thread*/) override {}
};

}  // namespace

Options FrameOptions::options() {
    const Options own{
        {"--render",
         &render_,
         "KIND",
         "isosurface (default in 3D), volume, slice (default in 2D) or none",
         {"isosurface", "volume", "slice", "none"}},
        {"--iso", &iso_, "A,B,...", "The values of up to 8 isosurfaces; by default the middle of the range"},
        {"--colour-by,--color-by", &colour_by_, "FIELD",
         "Colour the isosurfaces by another dataset of the files, or by another file"},
        {"--slice", &slice_, "z=K",
         "The plane to draw, counting from 0; z@850 is the nearest to a position, and z the middle"},
        {"--opaque", &opaque_, "", "Which end of the range the volume shows (default high; both if it is signed)",
         opaque_ends},
        {"--density", &density_, "D", "How opaque the volume is (default 6)"},
        {"--palette", &palette_, "", "By default diverging for a signed field, and else sea", palettes},
        {"--limits", &limits_, "LOW:HIGH", "The ends of the colour bar; either may be left out"},
        {"--scale", &scale_, "", "Of the colours (default linear)", {"linear", "log"}},
        {"--view", &view_, "AZ,EL", "Degrees around z and above the xy plane (default 30,25)"},
        {"--spacing", &spacing_, "X,Y,Z", "The distances between points, in place of the file's coordinates"},
        {"--exaggeration", &exaggeration_, "FACTOR",
         "Of the vertical; by default a round one that makes a flat domain legible"},
        {"--vtk", &vtk_, "", "Also write each step's blocks as a .vtu file, for ParaView"},
        {"--format", &format_, "", "Of the pictures (default png)", {"png", "svg", "pdf"}},
        {"--title", &title_, "TEXT", "By default the step, the field and what is drawn"}};
    return own + figure_.options("WxH pixels of the picture, without title and colour bar (default 900x700)");
}

std::array<int, 2> FrameOptions::pixel_size() const {
    const std::vector<Index> size = parse_sizes(figure_.pixel_size().value_or("900x700"), "--size", 2, 2);
    require_usage(std::ranges::min(size) >= 16 && std::ranges::max(size) <= 8192,
                  "--size must be from 16x16 to 8192x8192");
    return {static_cast<int>(size[0]), static_cast<int>(size[1])};
}

insitu::FrameFiles FrameOptions::files() const {
    const auto [width, height] = pixel_size();
    const insitu::Picture usual;
    return {.format = format_,
            .title = title_,
            .style = figure_.style(std::min(1.0 * width / usual.width, 1.0 * height / usual.height), 300)};
}

insitu::FrameStyle FrameOptions::style(const FigureStyle& figure) const {
    const std::vector<double> view = parse_numbers(view_, "--view");
    const std::vector<double> spacing = parse_numbers(spacing_.value_or("1,1,1"), "--spacing");
    require_usage(view.size() == 2, "--view takes two angles, such as 30,25");
    require_usage(spacing.size() == 3 && std::ranges::min(spacing) > 0, "--spacing takes three distances above 0");
    require_usage(exaggeration_.value_or(1) > 0, "--exaggeration must be above 0");
    require_usage(!figure.black_and_white || palette_.value_or("grey") == "grey",
                  "--black-and-white has the grey palette");
    std::array size = pixel_size();
    if (figure.width > 0) {
        if (const auto failure = failure_of([&] { size = insitu::frame_size_within(figure); }))
            throw UsageError("--size: " + *failure);
    }
    insitu::FrameStyle style{
        .picture = {size[0], size[1], view[0], view[1], {spacing[0], spacing[1], spacing[2]}},
        .palette = named<insitu::Palette>(palettes, palette_.value_or(figure.black_and_white ? "grey" : "auto")),
        .logarithmic = scale_ == "log",
        .vertical_exaggeration = exaggeration_,
        .text_pixels = figure.text_pixels};
    const ValueRange limits = parse_range(limits_.value_or(":"), "--limits", true);
    require_usage(limits.low < limits.high, "--limits needs two different ends");
    if (std::isfinite(limits.low)) style.low = limits.low;
    if (std::isfinite(limits.high)) style.high = limits.high;
    require_usage(!style.logarithmic || (style.low.value_or(1) > 0 && limits.high > 0),
                  "--scale log needs --limits above 0");
    return style;
}

insitu::SectionPlane FrameOptions::plane(int usual_axis) const {
    if (!slice_) return {usual_axis};
    const std::size_t at = slice_->find('@');
    const Plane plane = parse_plane(slice_->substr(0, at), "--slice");
    if (at == std::string::npos) return {plane.axis, plane.position};
    const std::vector<double> position = parse_numbers(slice_->substr(at + 1), "--slice");
    require_usage(position.size() == 1 && !plane.position,
                  "--slice takes a point or a position, such as z=12 or z@850");
    return {.axis = plane.axis, .position = position[0]};
}

std::string FrameOptions::kind_for(const insitu::Box& domain) const {
    return render_.value_or(slice_ || (insitu::flat_axis(domain) && !iso_ && !colour_by_) ? "slice" : "isosurface");
}

double FrameOptions::bytes_on_each_of(int ranks, const insitu::Box& domain) const {
    const std::string kind = kind_for(domain);
    if (kind == "none") return 0;
    const insitu::Picture picture = style(files().style).picture;
    // Every rank has a whole canvas for each surface, and a share of what is composited. A volume has only fragments.
    const double canvases =
        kind == "volume" ? 0 : static_cast<double>(parse_numbers(iso_.value_or("0"), "--iso").size());
    const double shared = kind == "volume" ? 64 : 8 * canvases + (kind == "slice" ? 24 : 14);
    return (8 * canvases + shared / ranks) * picture.width * picture.height;
}

void FrameOptions::check_kind(const std::string& kind) const {
    require_usage(kind == "isosurface" || !(iso_ || colour_by_), "--iso and --colour-by go with --render isosurface");
    require_usage(!slice_ || kind == "slice", "--slice goes with --render slice");
    require_usage(kind == "volume" || !(opaque_ || density_), "--opaque and --density go with --render volume");
    require_usage(kind != "isosurface" || colour_by_ || !(scale_ || limits_),
                  "--scale and --limits go with a slice, a volume or --colour-by");
}

std::unique_ptr<insitu::Renderer> FrameOptions::renderer(const insitu::Box& domain,
                                                         const std::optional<std::string>& folder,
                                                         const insitu::FrameFiles& files) const {
    const std::optional<int> flat = insitu::flat_axis(domain);
    const std::string kind = kind_for(domain);
    check_kind(kind);
    require_usage(!vtk_ || folder, "--vtk needs -o");
    const insitu::FrameStyle look = style(files.style);
    insitu::AnnotatedSink sink = [](const insitu::Scene&, const insitu::Frame&, const insitu::Annotations&) {};
    if (folder) sink = insitu::frame_files(*folder, files);

    std::vector<std::unique_ptr<insitu::Renderer>> all;
    if (kind == "isosurface") {
        const std::vector<double> values = iso_ ? parse_numbers(*iso_, "--iso") : std::vector<double>{};
        require_usage(values.size() <= 8, "--iso takes up to 8 values");
        all.push_back(insitu::isosurfaces(values, sink, look));
    }
    if (kind == "volume") {
        const auto shows = opaque_ ? std::optional(named<insitu::Opacity::Shows>(opaque_ends, *opaque_)) : std::nullopt;
        all.push_back(insitu::volume_rendering(sink, look, shows, density_.value_or(insitu::Opacity{}.density)));
    }
    if (kind == "slice") all.push_back(insitu::cross_section(plane(flat.value_or(2)), sink, look));
    if (vtk_ && folder) all.push_back(insitu::vtk_blocks(*folder, look.picture.spacing));
    if (all.empty()) return std::make_unique<NoPicture>();
    return all.size() == 1 ? std::move(all[0]) : insitu::together(std::move(all));
}

}  // namespace semigrid::app
