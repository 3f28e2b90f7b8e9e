// A picture as a list of shapes, which is written as PNG, SVG or PDF. Coordinates are pixels from the top left.
#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include <semigrid/io/output_file.hpp>

namespace semigrid {

/// 0xRRGGBB.
using Colour = std::uint32_t;

struct Figure {
    struct Box {
        double x, y, width, height;
        Colour colour;
    };
    struct Line {
        double x0, y0, x1, y1;
        Colour colour;
        double width = 1;
    };
    enum class Anchor : std::uint8_t { start, middle, end };
    struct Text {
        double x, y;  ///< of the anchor, on the baseline
        std::string text;
        double size = 13;
        Anchor anchor = Anchor::start;
        bool upward = false;
        Colour colour = 0x222222;
    };
    struct Image {
        int x, y, width, height;
        std::vector<Colour> pixels;  ///< by rows
    };
    using Shape = std::variant<Box, Line, Text, Image>;

    int width = 0;
    int height = 0;
    std::string title{};
    std::vector<Shape> shapes{};  ///< later ones cover earlier ones, on white
};

/// How a figure is laid out, whatever it shows.
struct FigureStyle {
    static constexpr double screen_text_pixels = 13;

    double text_pixels = screen_text_pixels;  ///< margins, ticks and rules grow with it
    int width = 0;             ///< of the whole figure, to which the plot is fitted; with 0 the plot keeps its own size
    int height = 0;            ///< the same, beside a width; with 0 it follows from the plot's proportions
    double dots_per_inch = 0;  ///< with 0 the figure has no size on paper
    bool black_and_white = false;
    bool subtitle = true;
    bool colour_bar = true;

    /// For a figure of a given width and, unless it is 0, height. Throws unless all are of a usable size.
    static FigureStyle on_paper(double width_mm, double height_mm = 0, double text_points = 8,
                                double dots_per_inch = 600);
};

/// With each colour turned into the grey of its lightness.
Figure in_greys(Figure figure);

/// Whether the name ends in .png, .svg or .pdf, in any letter case.
bool is_picture_name(const std::string& path);

/// Writes rank 0's figure, as SVG, PDF or else PNG by the file's name. The style's `dots_per_inch` gives its size on
/// paper. Collective; commit the file afterwards.
void write_figure(const Figure& figure, OutputFile& file, const FigureStyle& style = {});

}  // namespace semigrid
