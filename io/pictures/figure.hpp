// A picture as a list of shapes, which is written as PNG or SVG. Coordinates are pixels from the top left.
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

/// Whether the name ends in .png or .svg, in any letter case.
bool is_picture_name(const std::string& path);

/// Writes rank 0's figure, as SVG or else PNG by the file's name. Collective; commit the file afterwards.
void write_figure(const Figure& figure, OutputFile& file);

}  // namespace semigrid
