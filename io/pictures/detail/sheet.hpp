// A figure that is being laid out. Places are in pixels, and the sizes of text in units: pixels of a figure whose text
// has the size that it has on a screen.
#pragma once

#include <cmath>

#include <semigrid/io/pictures/shading.hpp>

namespace semigrid::detail {

inline constexpr Colour muted_ink = 0x555555;

class Sheet {
public:
    static constexpr double text_size = FigureStyle::screen_text_pixels;

    /// Lines of text, and the size at which they fit.
    struct Paragraph {
        std::vector<std::string> lines;
        double size;
    };

    explicit Sheet(const FigureStyle& style = {});

    Figure figure;
    const double unit;

    /// So many units, in whole pixels.
    int pixels(double units) const { return static_cast<int>(std::lround(units * unit)); }

    /// The width of a thin line.
    int rule() const { return std::max(pixels(0.8), 1); }

    double width_of(const std::string& text, double size = text_size) const { return text_width(text, size * unit); }

    /// Breaks a text into at most `most_lines` lines, between clauses if it can. If they are too long it shrinks them,
    /// and then shortens them.
    Paragraph fit(const std::string& text, double size, double room, int most_lines = 1) const;

    void box(double x, double y, double width, double height, Colour colour = ink);

    /// Just outside, so that it covers nothing.
    void outline(double x, double y, double width, double height);

    void text(double x, double y, std::string text, Figure::Anchor anchor = Figure::Anchor::start,
              double size = text_size, Colour colour = ink);

    /// Centred on `y`, and no longer than `room`.
    void upward_text(double x, double y, const std::string& text, double room);

    /// Its first baseline is at `y`.
    void paragraph(double x, double y, const Paragraph& paragraph, Colour colour = ink);

    /// The distance between baselines.
    int leading(double size) const { return pixels(1.25 * size); }
};

}  // namespace semigrid::detail
