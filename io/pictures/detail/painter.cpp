#include <semigrid/io/pictures/detail/painter.hpp>

#include <numbers>

#include <semigrid/io/pictures/detail/encoders.hpp>

namespace semigrid::detail {

void check_cairo(cairo_status_t status) {
    if (status != CAIRO_STATUS_SUCCESS)
        throw LocalError(std::string("cannot draw the picture: ") + cairo_status_to_string(status));
}

Painter::Painter(cairo_surface_t* surface, double left, double top, double scale)
    : owned_(cairo_create(surface), cairo_destroy), cairo_(owned_.get()) {
    const std::unique_ptr<cairo_font_options_t, decltype(&cairo_font_options_destroy)> font(cairo_font_options_create(),
                                                                                            cairo_font_options_destroy);
    cairo_font_options_set_antialias(font.get(), CAIRO_ANTIALIAS_GRAY);  // not for one screen's subpixels
    cairo_set_font_options(cairo_, font.get());
    cairo_select_font_face(cairo_, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
    use(0xffffff);
    cairo_paint(cairo_);
    cairo_scale(cairo_, scale, scale);
    cairo_translate(cairo_, -left, -top);
}

void Painter::paint(const Figure::Shape& shape) {
    if (!std::holds_alternative<Figure::Box>(shape)) fill_boxes();
    std::visit([this](const auto& kind) { this->draw(kind); }, shape);
}

void Painter::finish() {
    fill_boxes();
    check_cairo(cairo_status(cairo_));
    cairo_surface_flush(cairo_get_target(cairo_));
}

void Painter::use(Colour colour) const {
    cairo_set_source_rgb(cairo_, (colour >> 16 & 255) / 255.0, (colour >> 8 & 255) / 255.0, (colour & 255) / 255.0);
}

void Painter::fill_boxes() {
    if (!waiting_boxes_) return;
    use(*waiting_boxes_);
    cairo_fill(cairo_);
    waiting_boxes_.reset();
}

void Painter::draw(const Figure::Box& box) {
    if (waiting_boxes_ != box.colour) fill_boxes();
    waiting_boxes_ = box.colour;
    cairo_rectangle(cairo_, box.x, box.y, box.width, box.height);
}

void Painter::draw(const Figure::Line& line) const {
    use(line.colour);
    cairo_set_line_width(cairo_, line.width);
    cairo_move_to(cairo_, line.x0, line.y0);
    cairo_line_to(cairo_, line.x1, line.y1);
    cairo_stroke(cairo_);
}

void Painter::draw(const Figure::Text& text) const {
    const std::string shown = printable(text.text);
    cairo_save(cairo_);
    use(text.colour);
    cairo_set_font_size(cairo_, text.size);
    cairo_text_extents_t extents{};
    cairo_text_extents(cairo_, shown.c_str(), &extents);
    cairo_translate(cairo_, text.x, text.y);
    if (text.upward) cairo_rotate(cairo_, -std::numbers::pi / 2);
    cairo_move_to(cairo_, -extents.x_advance * static_cast<int>(text.anchor) / 2, 0);
    cairo_show_text(cairo_, shown.c_str());
    cairo_restore(cairo_);
    cairo_new_path(cairo_);
}

void Painter::draw(const Figure::Image& image) const {
    // Cairo only reads the pixels, and its RGB24 is our Colour.
    auto* const data = reinterpret_cast<unsigned char*>(const_cast<Colour*>(image.pixels.data()));
    const CairoSurface source(
        cairo_image_surface_create_for_data(data, CAIRO_FORMAT_RGB24, image.width, image.height, 4 * image.width),
        cairo_surface_destroy);
    cairo_set_source_surface(cairo_, source.get(), image.x, image.y);
    cairo_pattern_set_filter(cairo_get_source(cairo_), CAIRO_FILTER_NEAREST);
    cairo_paint(cairo_);
}

}  // namespace semigrid::detail
