#include <semigrid/apps/commands/options/picture_options.hpp>

#include <algorithm>
#include <cmath>

#include <semigrid/apps/cli/values.hpp>

namespace semigrid::app {

Options MatrixFigureOptions::options() {
    return figure_.options("The most pixels along a matrix's longer side (default " + std::to_string(usual_pixels_) +
                           ")");
}

int MatrixFigureOptions::pixels() const {
    if (figure_.is_on_paper()) {
        // A cell has two of these pixels, so the smallest mark is about a quarter of a millimetre, which still prints.
        constexpr double pixels_an_inch = 150;
        const FigureStyle paper = figure_.style(1, 600);
        const double inches = paper.width / paper.dots_per_inch / panels_;
        return static_cast<int>(std::clamp(inches * std::min(pixels_an_inch, paper.dots_per_inch), 16.0, 16384.0));
    }
    const auto text = figure_.pixel_size();
    if (!text) return usual_pixels_;
    std::vector<Index> size;
    failure_of([&] { size = parse_counts(*text, "--size"); });
    require_usage(size.size() == 1 && size[0] >= 16 && size[0] <= most_raster_pixels,
                  "--size must be from 16 to 32768 pixels, or a size on paper such as 85mm");
    return static_cast<int>(size[0]);
}

SpyStyle MatrixFigureOptions::style() const {
    return {.figure = figure_.style(1.0 * pixels() / RasterOptions{}.pixels, 600)};
}

Options PictureOptions::options() {
    const Options own{
        {"--title", &title_, "TEXT", "By default the matrix's name"},
        {"--rows", &rows_, "FIRST:LAST", "A window of rows, counting from 1"},
        {"--cols", &columns_, "FIRST:LAST", "A window of columns"},
        {"--function",
         &function_,
         "",
         "Shade by this, as vismat does, not by the stored entries",
         {"density", "abs", "real", "imag"}},
        {"--scale", &scale_, "", "By default log if the values span more than a factor of 30", {"linear", "log"}},
        {"--limits", &limits_, "LOW:HIGH", "The ends of the colour bar; by default the values', outliers aside"},
        {"--colour,--color",
         &colour_,
         "",
         "Colour the lower triangle, the diagonal and the upper triangle",
         {"triangle"}},
        {"--groups", &groups_, "FILE", "Colour by each row's group: one whole number a line"},
        {"--ranges", &bounds_, "A,B,...", "Colour by the ranges of value between up to 7 bounds"},
        {"--inside", &inside_, "LOW:HIGH", "Draw only the entries with a value in this range"},
        {"--outside", &outside_, "LOW:HIGH", "Draw only the others"},
        {"--triangle", &triangle_, "", "Draw only this triangle of A, with the diagonal", {"lower", "upper"}},
        {"--every", &every_, "K", "Draw only rows 1, K + 1, 2K + 1, ..."},
        {"--mark", &mark_, "PIXELS", "The side of a mark"},
        {"--grid", &grid_, "K", "A faint line after every K rows and columns"},
        {"--lines", &lines_, "I,J,...", "Separator lines after these rows and columns"},
        {"--row-lines", &row_lines_, "I,J,...", "After these rows alone"},
        {"--col-lines", &column_lines_, "I,J,...", "After these columns alone"}};
    return own + figure_.options();
}

RasterOptions PictureOptions::raster_options() const {
    const int size = figure_.pixels();
    require_usage(every_ >= 1, "--every must be at least 1");
    require_usage(!mark_ || (*mark_ >= 1 && *mark_ <= size), "--mark must be from 1 to --size");
    require_usage(colour_.has_value() + groups_.has_value() + bounds_.has_value() <= 1,
                  "give only one of --colour, --groups and --ranges");
    RasterOptions options{.every = every_, .pixels = size, .mark_pixels = static_cast<int>(mark_.value_or(0))};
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

SpyStyle PictureOptions::style() const {
    SpyStyle style = figure_.style();
    if (scale_) style.scale = scale_ == "log" ? Scale::logarithmic : Scale::linear;
    if (!limits_) return style;
    const ValueRange limits = parse_range(*limits_, "--limits", true);
    if (!limits_->starts_with(':')) style.low = limits.low;
    if (std::isfinite(limits.high)) style.high = limits.high;
    require_usage(style.low.value_or(0) >= 0 && style.low.value_or(0) < limits.high,
                  "--limits takes two different magnitudes, from 0 up");
    return style;
}

void require_picture_name(const std::string& path, const std::string& option) {
    require_usage(is_picture_name(path), option + " takes a name that ends in .png, .svg or .pdf, not '" + path + "'");
}

std::string short_name(const std::string& matrix) {
    return matrix == "-" ? "standard input" : matrix.substr(matrix.rfind('/') + 1);
}

}  // namespace semigrid::app
