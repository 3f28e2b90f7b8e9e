#include <semigrid/apps/commands/options/insitu_options.hpp>

#include <semigrid/apps/cli/values.hpp>

namespace semigrid::app {
namespace {

using Names = std::vector<std::string>;

const Names metrics(insitu::metric_names.begin(), insitu::metric_names.end());
const Names strategies{"none", "shuffle", "round-robin", "balanced"};
const Names controllers{"steady", "paper"};

}  // namespace

Options InsituOptions::options() {
    return {
        {"--dataset", &format_.dataset, "NAME", "The dataset of an HDF5 or NetCDF file; a wrong name lists them"},
        {"--time-axis",
         &time_axis_,
         "",
         "Whether the first axis is time, where the file does not tell; the others are then space",
         {"first", "none"}},
        {"--dims", &dims_, "XxYxZ", "The points of a raw file, x fastest; XxY for 2D, XxYxZxT for several steps"},
        {"--dtype",
         &format_.type,
         "TYPE",
         "Of a raw file: float32, float64, int8 to int64, uint8 to uint64",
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
        {"--seed", &seed_, "N", "Of shuffle and of the metric random (default 1)"}};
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

}  // namespace semigrid::app
