#include <fmt/format.h>

#include <array>

#include <semigrid/io/pictures/detail/encoders.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {
namespace {

std::string escaped(std::string_view text) {
    return with_replaced(printable(text), {{'<', "&lt;"}, {'>', "&gt;"}, {'&', "&amp;"}});
}

struct Element {
    std::string operator()(const Figure::Box& box) const {
        return fmt::format(R"(<rect x="{:g}" y="{:g}" width="{:g}" height="{:g}" fill="#{:06x}"/>)", box.x, box.y,
                           box.width, box.height, box.colour);
    }

    std::string operator()(const Figure::Line& line) const {
        return fmt::format(R"(<line x1="{:g}" y1="{:g}" x2="{:g}" y2="{:g}" stroke="#{:06x}" stroke-width="{:g}"/>)",
                           line.x0, line.y0, line.x1, line.y1, line.colour, line.width);
    }

    std::string operator()(const Figure::Text& text) const {
        constexpr std::array anchors{"start", "middle", "end"};
        const std::string turn = text.upward ? fmt::format(" transform=\"rotate(-90 {:g} {:g})\"", text.x, text.y) : "";
        return fmt::format(R"(<text x="{:g}" y="{:g}" font-size="{:g}" text-anchor="{}" fill="#{:06x}"{}>{}</text>)",
                           text.x, text.y, text.size, anchors.at(static_cast<std::size_t>(text.anchor)), text.colour,
                           turn, escaped(text.text));
    }

    std::string operator()(const Figure::Image& image) const {
        const Figure alone{
            image.width, image.height, "", {Figure::Image{0, 0, image.width, image.height, image.pixels}}};
        return fmt::format(R"(<image x="{}" y="{}" width="{}" height="{}" image-rendering="optimizeSpeed" )"
                           R"(style="image-rendering:pixelated" xlink:href="data:image/png;base64,{}"/>)",
                           image.x, image.y, image.width, image.height, base64(encode_png(alone, 0)));
    }
};

}  // namespace

std::string encode_svg(const Figure& figure, double dots_per_inch) {
    const auto length = [&](int pixels) {
        return dots_per_inch > 0 ? fmt::format("{:g}mm", pixels / dots_per_inch * 25.4) : std::to_string(pixels);
    };
    std::string svg =
        fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"
     width="{3}" height="{4}" viewBox="0 0 {0} {1}" font-family="DejaVu Sans, Verdana, sans-serif">
<style>rect {{ shape-rendering: crispEdges }}</style>
<title>{2}</title>
<rect width="{0}" height="{1}" fill="#ffffff"/>
)",
                    figure.width, figure.height, escaped(figure.title), length(figure.width), length(figure.height));
    for (const Figure::Shape& shape : figure.shapes) svg += std::visit(Element{}, shape) + '\n';
    return svg + "</svg>\n";
}

}  // namespace semigrid::detail
