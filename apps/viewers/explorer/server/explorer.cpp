#include <semigrid/apps/viewers/explorer/server/explorer.hpp>

#include <fmt/format.h>

#include <array>
#include <cmath>

#include <semigrid/apps/viewers/explorer/server/requests.hpp>
#include <semigrid/apps/viewers/explorer/server/standalone.hpp>
#include <semigrid/apps/viewers/server.hpp>
#include <semigrid/io/pictures/shading.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::app {
namespace {

using nlohmann::json;

/// The units that hold a window's indices.
Cut units_in(const Window& window, const BlockMap& units, std::string_view what, const std::string& name) {
    if (window.begin >= units.size()) {
        throw Error(fmt::format("{}: the window from {} on has none of the matrix's {} {}", name, window.begin + 1,
                                units.size(), what));
    }
    return {units.block_of(window.begin), units.block_of(std::min(window.end, units.size()) - 1) + 1};
}

/// JSON has no infinity, so an open end is null.
json range_json(const std::vector<ValueRange>& ranges, bool inside) {
    constexpr double largest = std::numeric_limits<double>::max();
    const auto range = std::ranges::find(ranges, inside, &ValueRange::inside);
    if (range == ranges.end()) return nullptr;
    return json::array({range->low < -largest ? json() : json(std::min(range->low, largest)),
                        range->high > largest ? json() : json(std::max(range->high, -largest))});
}

template <class T>
json or_null(const std::optional<T>& value) {
    return value ? json(*value) : json();
}

json saving_json(const FigureOptions& given, const FigureStyle& style) {
    return {{"size", given.paper_size().value_or("")},
            {"fontSize", or_null(given.font_size())},
            {"dpi", or_null(given.dots_per_inch())},
            {"blackAndWhite", style.black_and_white},
            {"subtitle", style.subtitle},
            {"colourBar", style.colour_bar}};
}

json start_json(const std::string& order, const TallyOptions& start, const PictureOptions& picture,
                const Panel& panel) {
    const auto span = [](const Cut& cut) { return json{{"begin", cut.begin}, {"end", cut.end}}; };
    const char* const colour = picture.by_triangle()   ? "triangle"
                               : picture.groups()      ? "group"
                               : !start.bounds.empty() ? "ranges"
                                                       : "none";
    constexpr std::array scales{"auto", "linear", "log"};
    constexpr std::array parts{"whole", "lower", "upper"};
    const SpyStyle style = picture.style();
    const FigureOptions& figure = picture.figure().as_given();
    return {{"choice",
             {{"order", order},
              {"colour", colour},
              {"bounds", start.bounds},
              {"function", start.function ? start.function->name() : ""},
              {"part", parts[static_cast<std::size_t>(start.part)]},
              {"inside", range_json(start.ranges, true)},
              {"outside", range_json(start.ranges, false)},
              {"every", start.every}}},
            {"look",
             {{"title", panel.title},
              {"scale", scales[static_cast<std::size_t>(style.scale)]},
              {"limits", style.low || style.high ? json::array({or_null(style.low), or_null(style.high)}) : json()},
              {"mark", picture.raster_options().mark_pixels},
              {"grid", panel.grid},
              {"rowLines", panel.row_lines},
              {"columnLines", panel.column_lines},
              {"levelLines", true}}},
            {"view", {{"rows", span(start.rows)}, {"columns", span(start.columns)}}},
            {"saving", saving_json(figure, style.figure)},
            {"size", figure.pixel_size() ? json(picture.figure().pixels()) : json()}};
}

/// The colours of PNG and SVG pictures.
json palette_json() {
    constexpr int shades = 256;
    json palette;
    for (int k = 0; k < TallyOptions::most_categories; ++k) palette["categories"].push_back(category_colour(k));
    for (int k = 0; k < shades; ++k) palette["ramp"].push_back(ramp(k / (shades - 1.0)));
    return palette;
}

json matrix_json(const ExploredMatrix& matrix, const std::string& name) {
    const auto side = [](const BlockMap& units) { return json{{"size", units.size()}, {"units", units.blocks()}}; };
    const VisualizationHeader& units = matrix.units();
    const Shape shape = matrix.index().shape();
    const ValueSpan values = value_span(matrix.index());
    constexpr std::array fields{"pattern", "integer", "real", "complex"};
    json data{
        {"name", name},
        {"rows", side(units.rows)},
        {"columns", side(units.columns)},
        {"entries", shape.stored},
        {"field", fields[static_cast<std::size_t>(shape.field)]},
        {"blocks", matrix.holds_blocks() ? json{{"function", units.function}, {"entries", units.entries}} : json()},
        {"values",
         {{"lowest", values.lowest},
          {"highest", values.highest},
          {"leastMagnitude", values.least_magnitude},
          {"notFinite", values.not_finite}}},
        {"groups", or_null(matrix.group_names())},
        {"palette", palette_json()}};
    for (const std::string& order : matrix.order_names()) data["orders"][order] = json::object();
    return data;
}

void report_matrix(Report& report, const ExploredMatrix& matrix) {
    const VisualizationHeader& units = matrix.units();
    const Index entries = matrix.holds_blocks() ? units.entries : matrix.index().shape().stored;
    report.set("rows", units.rows.size());
    report.set("cols", units.columns.size());
    report.set("entries", entries);
    report.say("matrix", fmt::format("{} ({} × {}, {} {})", matrix.index().name(), with_commas(units.rows.size()),
                                     with_commas(units.columns.size()), with_commas(entries),
                                     entries == 1 ? "entry" : "entries"));
}

}  // namespace

void explore(Job& job, const std::string& matrix, PermutationOptions& order, const PictureOptions& picture,
             const ViewerOptions& viewer, OutputFile* file) {
    const RasterOptions asked = picture.raster_options();
    const Panel panel = picture.panel(matrix);
    const std::vector<double> bounds = picture.bounds();
    require_usage(std::ranges::all_of(bounds, [](double bound) { return std::isfinite(bound); }),
                  "--ranges takes finite bounds for a page");

    auto held = std::make_unique<ExploredMatrix>(job, matrix, order, picture.groups());
    ExploredMatrix& explored = *held;
    const std::string start_order = order.given() ? "given" : "original";
    const TallyOptions start{.rows = units_in(asked.rows, explored.units().rows, "rows", matrix),
                             .columns = units_in(asked.columns, explored.units().columns, "columns", matrix),
                             .every = asked.every,
                             .part = picture.part(),
                             .ranges = asked.ranges,
                             .function = asked.function,
                             .bounds = bounds};
    explored.available("original");
    explored.available(start_order);
    Page page{panel.title + " – semigrid matrix explorer", "explorer", matrix_json(explored, short_name(matrix))};
    page.data["start"] = start_json(start_order, start, picture, panel);
    report_matrix(job.report, explored);
    if (file == nullptr) {
        serve(job, viewer, page,
              [&](const std::string& route, const json& request) { return answer_explorer(explored, route, request); });
    }

    for (const std::string& name : explored.order_names()) {
        explored.drop_arrangements();
        const std::string& cause = explored.order(name).unavailable;
        if (!cause.empty()) job.console.tell("warning", fmt::format("the page lacks the order '{}': {}", name, cause));
    }
    job.timed("write", "writing the page", [&] {
        // The title is also in the page's head, where a character may take five bytes.
        const std::size_t bytes = viewer.data_bytes() - std::min(viewer.data_bytes(), 5 * page.title.size());
        const Embedded embedded = embed_matrix(explored, start_order, start, bytes, page.data);
        job.report.set("detail", embedded.detail);
        job.report.set("left_out", embedded.left_out);
        if (!embedded.left_out.empty()) job.console.tell("note", embedded.left_out);
        held.reset();  // makes room for the page's text
        write_page(page, *file);
    });
}

}  // namespace semigrid::app
