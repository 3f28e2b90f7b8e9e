#include <semigrid/io/pictures/detail/encoders.hpp>

#ifdef SEMIGRID_HAS_CAIRO
#include <cairo.h>

#include <memory>
#include <numbers>

namespace semigrid::detail {
namespace {

using Surface = std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)>;

struct Painter {
    cairo_t* cairo;

    void use(Colour colour) const {
        cairo_set_source_rgb(cairo, (colour >> 16 & 255) / 255.0, (colour >> 8 & 255) / 255.0, (colour & 255) / 255.0);
    }

    void operator()(const Figure::Box& box) const {
        use(box.colour);
        cairo_rectangle(cairo, box.x, box.y, box.width, box.height);
        cairo_fill(cairo);
    }

    void operator()(const Figure::Line& line) const {
        use(line.colour);
        cairo_set_line_width(cairo, line.width);
        cairo_move_to(cairo, line.x0, line.y0);
        cairo_line_to(cairo, line.x1, line.y1);
        cairo_stroke(cairo);
    }

    void operator()(const Figure::Text& text) const {
        const std::string shown = printable(text.text);
        cairo_save(cairo);
        use(text.colour);
        cairo_select_font_face(cairo, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
        cairo_set_font_size(cairo, text.size);
        cairo_text_extents_t extents{};
        cairo_text_extents(cairo, shown.c_str(), &extents);
        cairo_translate(cairo, text.x, text.y);
        if (text.upward) cairo_rotate(cairo, -std::numbers::pi / 2);
        cairo_move_to(cairo, -extents.x_advance * static_cast<int>(text.anchor) / 2, 0);
        cairo_show_text(cairo, shown.c_str());
        cairo_restore(cairo);
        cairo_new_path(cairo);
    }

    void operator()(const Figure::Image& image) const {
        // Cairo only reads the pixels, and its RGB24 is our Colour.
        auto* const data = reinterpret_cast<unsigned char*>(const_cast<Colour*>(image.pixels.data()));
        const Surface source(
            cairo_image_surface_create_for_data(data, CAIRO_FORMAT_RGB24, image.width, image.height, 4 * image.width),
            cairo_surface_destroy);
        cairo_set_source_surface(cairo, source.get(), image.x, image.y);
        cairo_paint(cairo);
    }
};

}  // namespace

std::string encode_png(const Figure& figure) {
    const Surface surface(cairo_image_surface_create(CAIRO_FORMAT_RGB24, figure.width, figure.height),
                          cairo_surface_destroy);
    const std::unique_ptr<cairo_t, decltype(&cairo_destroy)> cairo(cairo_create(surface.get()), cairo_destroy);
    const std::unique_ptr<cairo_font_options_t, decltype(&cairo_font_options_destroy)> font(cairo_font_options_create(),
                                                                                            cairo_font_options_destroy);
    cairo_font_options_set_antialias(font.get(), CAIRO_ANTIALIAS_GRAY);  // not for one screen's subpixels
    cairo_set_font_options(cairo.get(), font.get());
    const Painter painter{cairo.get()};
    painter.use(0xffffff);
    cairo_paint(cairo.get());
    for (const Figure::Shape& shape : figure.shapes) std::visit(painter, shape);

    std::string bytes;
    const auto append = [](void* target, const unsigned char* data, unsigned length) {
        const auto failure = failure_of([&] { static_cast<std::string*>(target)->append(data, data + length); });
        return failure ? CAIRO_STATUS_NO_MEMORY : CAIRO_STATUS_SUCCESS;
    };
    cairo_status_t status = cairo_status(cairo.get());
    if (status == CAIRO_STATUS_SUCCESS) status = cairo_surface_write_to_png_stream(surface.get(), append, &bytes);
    if (status != CAIRO_STATUS_SUCCESS)
        throw LocalError(std::string("cannot draw the picture: ") + cairo_status_to_string(status));
    return bytes;
}

}  // namespace semigrid::detail

#else

std::string semigrid::detail::encode_png(const Figure& /*figure*/) {
    throw LocalError("this picture needs cairo: install it (libcairo2-dev) and rebuild semigrid");
}

#endif
