#include <semigrid/apps/commands/options/picture_options.hpp>

#include <algorithm>

#include <semigrid/apps/cli/values.hpp>

namespace semigrid::app {

Options PictureOptions::options() {
    return {
        {"--title", &title_, "TEXT", "By default the matrix's name"},
        {"--size", &size_, "PIXELS", "The most along the matrix's longer side (default 800; a page fills its window)"},
        {"--rows", &rows_, "FIRST:LAST", "A window of rows, counting from 1"},
        {"--cols", &columns_, "FIRST:LAST", "A window of columns"},
        {"--function",
         &function_,
         "",
         "Shade by this, as vismat does, not by the stored entries",
         {"density", "abs", "real", "imag"}},
        {"--scale", &scale_, "", "By default log if the values span more than a factor of 30", {"linear", "log"}},
        {"--colour,--color",
         &colour_,
         "",
         "Colour the lower triangle, the diagonal and the upper triangle",
         {"triangle"}},
        {"--groups", &groups_, "FILE", "Colour by each row's group: one whole number a line"},
        {"--ranges", &bounds_, "A,B,...", "Colour by the ranges of value between up to 7 bounds"},
        {"--inside", &inside_, "LOW:HIGH", "Draw only the entries with a value in this range"},
        {"--outside", &outside_, "LOW:HIGH", "Draw only the others"},
        {"--every", &every_, "K", "Draw only rows 1, K + 1, 2K + 1, ..."},
        {"--mark", &mark_, "PIXELS", "The side of a mark"},
        {"--grid", &grid_, "K", "A faint line after every K rows and columns"},
        {"--lines", &lines_, "I,J,...", "Separator lines after these rows and columns"},
        {"--row-lines", &row_lines_, "I,J,...", "After these rows alone"},
        {"--col-lines", &column_lines_, "I,J,...", "After these columns alone"}};
}

RasterOptions PictureOptions::raster_options() const {
    const Index size = size_.value_or(RasterOptions{}.pixels);
    require_usage(size >= 16 && size <= 16384, "--size must be from 16 to 16384");
    require_usage(every_ >= 1, "--every must be at least 1");
    require_usage(!mark_ || (*mark_ >= 1 && *mark_ <= size), "--mark must be from 1 to --size");
    require_usage(colour_.has_value() + groups_.has_value() + bounds_.has_value() <= 1,
                  "give only one of --colour, --groups and --ranges");
    RasterOptions options{
        .every = every_, .pixels = static_cast<int>(size), .mark_pixels = static_cast<int>(mark_.value_or(0))};
    if (rows_) options.rows = parse_window(*rows_, "--rows");
    if (columns_) options.columns = parse_window(*columns_, "--cols");
    if (function_) options.function = VisualFunction(*function_);
    if (inside_) options.ranges.push_back(parse_range(*inside_, "--inside", true));
    if (outside_) options.ranges.push_back(parse_range(*outside_, "--outside", false));
    if (colour_) options.colouring = semigrid::by_triangle();
    if (bounds_) options.colouring = by_value(bounds());
    return options;
}

std::vector<double> PictureOptions::bounds() const {
    if (!bounds_) return {};
    std::vector<double> bounds = parse_numbers(*bounds_, "--ranges");
    require_usage(
        bounds.size() <= 7 && std::adjacent_find(bounds.begin(), bounds.end(), std::greater_equal{}) == bounds.end(),
        "--ranges takes up to 7 bounds, in ascending order");
    return bounds;
}

Panel PictureOptions::panel(const std::string& matrix) const {
    require_usage(!grid_ || *grid_ >= 1, "--grid must be at least 1");
    Panel panel{.raster = {}, .title = title_.value_or(short_name(matrix)), .grid = grid_.value_or(0)};
    if (lines_) panel.row_lines = panel.column_lines = parse_counts(*lines_, "--lines");
    const auto add = [](std::vector<Index>& lines, const Text& text, const char* option) {
        if (!text) return;
        for (const Index line : parse_counts(*text, option)) lines.push_back(line);
    };
    add(panel.row_lines, row_lines_, "--row-lines");
    add(panel.column_lines, column_lines_, "--col-lines");
    return panel;
}

void require_picture_name(const std::string& path, const std::string& option) {
    require_usage(is_picture_name(path), option + " takes a name that ends in .png or .svg, not '" + path + "'");
}

std::string short_name(const std::string& matrix) {
    return matrix == "-" ? "standard input" : matrix.substr(matrix.rfind('/') + 1);
}

}  // namespace semigrid::app
