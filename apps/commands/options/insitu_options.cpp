#include <semigrid/apps/commands/options/insitu_options.hpp>

#include <semigrid/algorithms/insitu/render/renderers.hpp>
#include <semigrid/apps/cli/values.hpp>
#include <semigrid/io/fields/step_files.hpp>

namespace semigrid::app {
namespace {

using Names = std::vector<std::string>;

const Names metrics(insitu::metric_names.begin(), insitu::metric_names.end());
const Names strategies{"none", "shuffle", "round-robin", "balanced"};
const Names ends{"high", "low", "both"};
const Names controllers{"steady", "paper"};

class NoPicture : public insitu::Renderer {
    bool shows(const insitu::Box& /*block*/, const insitu::Range& /*range*/) const override { return false; }
    void draw(const insitu::Block& /*block*/, int /*thread*/) override {}
};

}  // namespace

Options InsituOptions::options() {
    return {
        {"--dataset", &format_.dataset, "NAME", "The dataset of an HDF5 or NetCDF-4 file; a wrong name lists them"},
        {"--time-axis",
         &time_axis_,
         "",
         "Whether the dataset's first axis is time, if the file does not tell",
         {"first", "none"}},
        {"--dims", &dims_, "XxYxZ", "The points of a raw file, x fastest; XxY for 2D, XxYxZxT for several steps"},
        {"--dtype",
         &format_.type,
         "TYPE",
         "Of a raw file: float32 (default), float64, int8 to int64, uint8 to uint64",
         {"float32", "float64", "int8", "uint8", "int16", "uint16", "int32", "uint32", "int64", "uint64"}},
        {"--big-endian", &format_.big_endian, "", "A raw file has its most significant bytes first"},
        {"--fill", &format_.fill, "VALUE", "A value that means missing, beside those that the file declares"},
        {"--block", &block_, "XxYxZ", "The points of a block (default 16x16x16)"},
        {"--metric", &metric_, "M", "range, var (default), trilin, itl, lea, fpzip, zfp, lz or random", metrics},
        {"--bins", &bins_, "N", "Of the itl histogram (default 256)"},
        {"--range", &range_, "LOW:HIGH", "Of the colours, the histogram and zfp's accuracy; by default the field's"},
        {"--reduce", &percent_, "P", "Reduce the lowest P percent of the blocks to their corners (default 0)"},
        {"--target", &target_, "SECONDS", "Adapt P so that a step takes this long"},
        {"--controller", &controller_, "", "How to adapt: steady (default), or the paper's Algorithm 1", controllers},
        {"--redistribute", &strategy_, "HOW", "none, shuffle, round-robin or balanced (default)", strategies},
        {"--seed", &seed_, "N", "Of shuffle and of the metric random (default 1)"},
        {"--render",
         &render_,
         "KIND",
         "isosurface (default in 3D), volume, slice (default in 2D) or none",
         {"isosurface", "volume", "slice", "none"}},
        {"--iso", &iso_, "VALUE", "Of the isosurface; by default the middle of the range"},
        {"--slice", &slice_, "z=K", "The plane to draw, counting from 0; an axis alone means its middle"},
        {"--opaque", &opaque_, "", "Which end of the range the volume shows (default high)", ends},
        {"--density", &density_, "D", "How opaque the volume is (default 6)"},
        {"--size", &size_, "WxH", "Pixels of the picture, without title and colour bar (default 900x700)"},
        {"--view", &view_, "AZ,EL", "Degrees around z and above the xy plane (default 30,25)"},
        {"--spacing", &spacing_, "X,Y,Z", "The distances between points (default 1,1,1)"},
        {"--vtk", &vtk_, "", "Also write each step's blocks as a .vtu file, for ParaView"}};
}

insitu::FieldFormat InsituOptions::format() const {
    insitu::FieldFormat format = format_;
    if (dims_) format.dims = parse_sizes(*dims_, "--dims", 2, 4);
    if (time_axis_) format.time_axis = time_axis_ == "first";
    return format;
}

insitu::Settings InsituOptions::settings(const insitu::Point& domain) const {
    require_usage(!percent_ || !target_, "give either --reduce or --target");
    require_usage(!percent_ || (*percent_ >= 0 && *percent_ <= 100), "--reduce must be from 0 to 100");
    require_usage(!controller_ || target_, "--controller goes with --target");
    require_usage(!target_ || *target_ > 0, "--target must be above 0");
    require_usage(bins_ >= 1 && bins_ <= 65535, "--bins must be from 1 to 65535");
    insitu::Settings settings{.scoring = {.metric = named<insitu::Metric>(metrics, metric_),
                                          .bins = static_cast<int>(bins_),
                                          .seed = static_cast<std::uint64_t>(seed_)},
                              .strategy = named<insitu::Strategy>(strategies, strategy_),
                              .percent = percent_.value_or(0),
                              .target_seconds = target_,
                              .control = named<insitu::Control>(controllers, controller_.value_or("steady"))};
    if (block_) std::ranges::copy(parse_sizes(*block_, "--block", domain[2] > 1 ? 3 : 2, 3), settings.block.begin());
    if (range_) {
        const ValueRange range = parse_range(*range_, "--range", true);
        settings.scoring.range = {range.low, range.high};
        require_usage(std::isnormal(settings.scoring.range.width()), "--range needs two different ends");
    }
    return settings;
}

std::unique_ptr<insitu::Renderer> InsituOptions::renderer(const insitu::FieldSeries& series,
                                                          const std::optional<std::string>& folder) const {
    const insitu::Point& domain = series.domain();
    const int thinnest = static_cast<int>(std::ranges::min_element(domain) - domain.begin());
    const bool flat = domain[thinnest] == 1;
    const std::string kind = render_.value_or(slice_ || (flat && !iso_) ? "slice" : "isosurface");
    require_usage(!iso_ || kind == "isosurface", "--iso goes with --render isosurface");
    require_usage(!slice_ || kind == "slice", "--slice goes with --render slice");
    require_usage(kind == "volume" || !(opaque_ || density_), "--opaque and --density go with --render volume");
    require_usage(!vtk_ || folder, "--vtk needs -o");
    const std::vector<Index> size = parse_sizes(size_, "--size", 2, 2);
    const std::vector<double> view = parse_numbers(view_, "--view");
    const std::vector<double> spacing = parse_numbers(spacing_, "--spacing");
    require_usage(std::ranges::min(size) >= 16 && std::ranges::max(size) <= 8192,
                  "--size must be from 16x16 to 8192x8192");
    require_usage(view.size() == 2, "--view takes two angles, such as 30,25");
    require_usage(spacing.size() == 3 && std::ranges::min(spacing) > 0, "--spacing takes three distances above 0");
    const insitu::Picture picture{
        static_cast<int>(size[0]), static_cast<int>(size[1]), view[0], view[1], {spacing[0], spacing[1], spacing[2]}};
    insitu::FrameSink sink = [](const insitu::Scene&, const insitu::Frame&) {};
    if (folder) sink = insitu::png_frames(*folder, series.label());

    std::vector<std::unique_ptr<insitu::Renderer>> all;
    if (kind == "isosurface") all.push_back(insitu::isosurface(iso_, sink, picture));
    if (kind == "volume")
        all.push_back(insitu::volume(sink, picture,
                                     {named<insitu::Opacity::Shows>(ends, opaque_.value_or("high")),
                                      density_.value_or(insitu::Opacity{}.density)}));
    if (kind == "slice") {
        const Plane plane = slice_ ? parse_plane(*slice_, "--slice") : Plane{flat && domain[2] > 1 ? thinnest : 2, {}};
        all.push_back(insitu::slice(plane.axis, plane.position, sink, picture));
    }
    if (vtk_) all.push_back(insitu::vtk_blocks(*folder, picture.spacing));
    if (all.empty()) return std::make_unique<NoPicture>();
    return all.size() == 1 ? std::move(all[0]) : insitu::together(std::move(all));
}

}  // namespace semigrid::app
