#include <semigrid/io/pictures/figure.hpp>

#include <bit>
#include <cmath>

#include <semigrid/io/pictures/detail/encoders.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid {
namespace {

/// The length of the well-formed, printable character at the start of `text`, or 0.
std::size_t character_length(std::string_view text) {
    const auto first = static_cast<unsigned char>(text.front());
    const auto length = static_cast<std::size_t>(std::countl_one(first));
    if (length == 0) return first >= 0x20 && first != 0x7f ? 1 : 0;
    if (length == 1 || length > 4 || length > text.size()) return 0;
    std::uint32_t code = first & (0x7fU >> length);
    for (const char next : text.substr(1, length - 1)) {
        if ((next & 0xc0) != 0x80) return 0;
        code = code << 6 | (next & 0x3f);
    }
    const std::uint32_t least = length == 2 ? 0xa0 : length == 3 ? 0x800 : 0x10000;
    const bool no_character =
        (code >= 0xd800 && code < 0xe000) || (code >= 0xfdd0 && code < 0xfdf0) || (code & 0xfffe) == 0xfffe;
    return code >= least && code <= 0x10ffff && !no_character ? length : 0;
}

Colour grey_of(Colour colour) {
    return (77 * (colour >> 16 & 255) + 150 * (colour >> 8 & 255) + 29 * (colour & 255)) / 256 * 0x010101;
}

}  // namespace

std::string detail::printable(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const std::size_t length = character_length(text);
        if (length > 0) {
            result += text.substr(0, length);
        } else {
            constexpr std::string_view replacement_character = "\xef\xbf\xbd";
            result += text.front() == '\n' || text.front() == '\t' ? " " : replacement_character;
        }
        text.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return result;
}

FigureStyle FigureStyle::on_paper(double width_mm, double height_mm, double text_points, double dots_per_inch) {
    const auto usable = [](double mm) { return mm >= 20 && mm <= 2000; };
    if (!usable(width_mm) || (height_mm != 0 && !usable(height_mm)))
        throw Error("a figure on paper is from 20 to 2000 mm wide and high");
    if (!(text_points >= 2 && text_points <= 200)) throw Error("a figure's text has from 2 to 200 points");
    if (!(dots_per_inch >= 50 && dots_per_inch <= 2400)) throw Error("a figure has from 50 to 2400 dots per inch");
    constexpr double mm_an_inch = 25.4;
    if (std::max(width_mm, height_mm) / mm_an_inch * dots_per_inch > 32768)
        throw Error("a figure on paper has at most 32768 dots a side: take fewer dots per inch");
    const double width = std::round(width_mm / mm_an_inch * dots_per_inch);
    const double dots_a_mm = width / width_mm;  // so that the width is exact in whole dots
    return {.text_pixels = text_points / 72 * mm_an_inch * dots_a_mm,
            .width = static_cast<int>(width),
            .height = static_cast<int>(std::lround(height_mm * dots_a_mm)),
            .dots_per_inch = dots_a_mm * mm_an_inch};
}

Figure in_greys(Figure figure) {
    const auto turn = []<class Shape>(Shape& shape) {
        if constexpr (std::is_same_v<Shape, Figure::Image>) {
            for (Colour& pixel : shape.pixels) pixel = grey_of(pixel);
        } else {
            shape.colour = grey_of(shape.colour);
        }
    };
    for (Figure::Shape& shape : figure.shapes) std::visit(turn, shape);
    return figure;
}

bool is_picture_name(const std::string& path) {
    const std::string name = lower_case(path);
    return name.ends_with(".png") || name.ends_with(".svg") || name.ends_with(".pdf");
}

void write_figure(const Figure& figure, OutputFile& file, const FigureStyle& style) {
    const std::string name = lower_case(file.path());
    const auto encode = name.ends_with(".svg")   ? detail::encode_svg
                        : name.ends_with(".pdf") ? detail::encode_pdf
                                                 : detail::encode_png;
    file.append_once(on_rank_0(file.communicator(), [&] { return encode(figure, style.dots_per_inch); }));
}

}  // namespace semigrid
