#include <cairo-pdf.h>

#include <algorithm>

#include <semigrid/io/pictures/detail/encoders.hpp>
#include <semigrid/io/pictures/detail/painter.hpp>

namespace semigrid::detail {

std::string encode_pdf(const Figure& figure, double dots_per_inch) {
    constexpr double screen_dots_per_inch = 96;
    constexpr double longest_page = 14400;  // in points; viewers refuse more
    const double points_a_pixel = std::min(72 / (dots_per_inch > 0 ? dots_per_inch : screen_dots_per_inch),
                                           longest_page / std::max(figure.width, figure.height));
    std::string bytes;
    const auto append = [](void* target, const unsigned char* data, unsigned length) {
        const auto failure = failure_of([&] { static_cast<std::string*>(target)->append(data, data + length); });
        return failure ? CAIRO_STATUS_NO_MEMORY : CAIRO_STATUS_SUCCESS;
    };
    const CairoSurface surface(cairo_pdf_surface_create_for_stream(append, &bytes, figure.width * points_a_pixel,
                                                                   figure.height * points_a_pixel),
                               cairo_surface_destroy);
    cairo_pdf_surface_restrict_to_version(surface.get(), CAIRO_PDF_VERSION_1_4);  // which any TeX can include
#if CAIRO_VERSION >= CAIRO_VERSION_ENCODE(1, 16, 0)
    cairo_pdf_surface_set_metadata(surface.get(), CAIRO_PDF_METADATA_TITLE, printable(figure.title).c_str());
    // With no date, the same figure is the same file.
    cairo_pdf_surface_set_metadata(surface.get(), CAIRO_PDF_METADATA_CREATE_DATE, "");
#endif
    Painter painter(surface.get(), 0, 0, points_a_pixel);
    for (const Figure::Shape& shape : figure.shapes) painter.paint(shape);
    painter.finish();
    cairo_surface_finish(surface.get());
    check_cairo(cairo_surface_status(surface.get()));
    return bytes;
}

}  // namespace semigrid::detail
