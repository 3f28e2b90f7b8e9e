// Draws a figure's shapes with cairo, for PNG and PDF.
#pragma once

#include <cairo.h>

#include <memory>
#include <optional>

#include <semigrid/io/pictures/figure.hpp>

namespace semigrid::detail {

using CairoSurface = std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)>;

/// Throws a LocalError unless all went well.
void check_cairo(cairo_status_t status);

class Painter {
public:
    /// Begins with white. The surface shows the figure from (left, top) on, `scale` times as large.
    Painter(cairo_surface_t* surface, double left, double top, double scale);

    void paint(const Figure::Shape& shape);

    /// Throws if anything could not be drawn.
    void finish();

private:
    void use(Colour colour) const;
    void fill_boxes();
    void draw(const Figure::Box& box);
    void draw(const Figure::Line& line) const;
    void draw(const Figure::Text& text) const;
    void draw(const Figure::Image& image) const;

    std::unique_ptr<cairo_t, decltype(&cairo_destroy)> owned_;
    cairo_t* cairo_;
    // Boxes of one colour are filled as one shape, so that a PDF viewer shows no hairline between neighbours.
    std::optional<Colour> waiting_boxes_;
};

}  // namespace semigrid::detail
