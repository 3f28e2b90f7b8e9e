// A figure is painted and compressed a band of rows at a time. So it may be larger than cairo's 32,767 pixels a side,
// and a gigapixel takes megabytes.
#include <png.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <csetjmp>

#include <semigrid/io/pictures/detail/encoders.hpp>
#include <semigrid/io/pictures/detail/painter.hpp>

namespace semigrid::detail {
namespace {

class PngWriter {
public:
    PngWriter(int width, int height, double dots_per_inch) {
        if (info_ == nullptr) throw std::bad_alloc();
        guarded([&] {
            png_set_write_fn(png_, &bytes_, append, [](png_structp) {});
            png_set_IHDR(png_, info_, width, height, 8, PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
                         PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
            const auto dots_a_metre = static_cast<png_uint_32>(std::lround(dots_per_inch / 0.0254));
            if (dots_a_metre > 0) png_set_pHYs(png_, info_, dots_a_metre, dots_a_metre, PNG_RESOLUTION_METER);
            // A frame is written within a time budget, and trying every filter on every row takes most of it.
            png_set_filter(png_, PNG_FILTER_TYPE_BASE, PNG_FILTER_UP);
            png_set_compression_level(png_, 3);
            png_write_info(png_, info_);
            constexpr bool little_endian = std::endian::native == std::endian::little;
            png_set_filler(png_, 0, little_endian ? PNG_FILLER_AFTER : PNG_FILLER_BEFORE);
            if (little_endian) png_set_bgr(png_);
        });
    }
    PngWriter(const PngWriter&) = delete;
    PngWriter& operator=(const PngWriter&) = delete;
    ~PngWriter() { png_destroy_write_struct(&png_, &info_); }

    void write_row(const Colour* pixels) {
        guarded([&] { png_write_row(png_, reinterpret_cast<png_const_bytep>(pixels)); });
    }

    std::string finish() {
        guarded([&] { png_write_end(png_, nullptr); });
        return std::move(bytes_);
    }

private:
    /// libpng fails by a long jump, so `calls` must hold nothing that has a destructor.
    template <class Calls>
    void guarded(Calls calls) {
        if (setjmp(png_jmpbuf(png_)) != 0) throw LocalError("cannot draw the picture: it is empty, or memory ran out");
        calls();
    }

    static void append(png_structp png, png_bytep data, std::size_t length) {
        auto* const bytes = static_cast<std::string*>(png_get_io_ptr(png));
        const bool failed = failure_of([&] { bytes->append(data, data + length); }).has_value();
        if (failed) png_longjmp(png, 1);
    }

    png_structp png_ = png_create_write_struct(
        PNG_LIBPNG_VER_STRING, nullptr, [](png_structp png, png_const_charp) { png_longjmp(png, 1); },
        [](png_structp, png_const_charp) {});
    png_infop info_ = png_create_info_struct(png_);
    std::string bytes_;
};

/// From above a shape to below it.
struct RowsOf {
    using Rows = std::pair<double, double>;
    Rows operator()(const Figure::Box& box) const { return std::minmax({box.y, box.y + box.height}); }
    Rows operator()(const Figure::Image& image) const { return {image.y, image.y + image.height}; }
    Rows operator()(const Figure::Line& line) const {
        return {std::min(line.y0, line.y1) - line.width, std::max(line.y0, line.y1) + line.width};
    }
    Rows operator()(const Figure::Text& text) const {
        const double reach = 2 * text.size * (text.upward ? static_cast<double>(text.text.size()) : 1);
        return {text.y - reach, text.y + reach};
    }
};

std::vector<std::vector<const Figure::Shape*>> shapes_by_band(const Figure& figure, int band_height) {
    const int last = (figure.height - 1) / band_height;
    std::vector<std::vector<const Figure::Shape*>> bands(last + 1);
    const auto band_of = [&](double y) { return y > 0 ? static_cast<int>(std::min(y / band_height, 1.0 * last)) : 0; };
    for (const Figure::Shape& shape : figure.shapes) {
        const auto [top, bottom] = std::visit(RowsOf{}, shape);
        for (int band = band_of(top); band <= band_of(bottom); ++band) bands[band].push_back(&shape);
    }
    return bands;
}

}  // namespace

std::string encode_png(const Figure& figure, double dots_per_inch) {
    constexpr int band_pixels = 1 << 22;
    constexpr int widest_surface = 1 << 14;
    PngWriter writer(figure.width, figure.height, dots_per_inch);
    const int band_height = std::clamp(band_pixels / figure.width, 1, std::min(figure.height, widest_surface));
    std::vector<Colour> band(static_cast<std::size_t>(figure.width) * band_height);
    for (int top = 0; const auto& shapes : shapes_by_band(figure, band_height)) {
        const int rows = std::min(band_height, figure.height - top);
        for (int left = 0; left < figure.width; left += widest_surface) {
            const CairoSurface surface(cairo_image_surface_create_for_data(
                                           reinterpret_cast<unsigned char*>(&band[left]), CAIRO_FORMAT_RGB24,
                                           std::min(widest_surface, figure.width - left), rows, 4 * figure.width),
                                       cairo_surface_destroy);
            Painter painter(surface.get(), left, top, 1);
            for (const Figure::Shape* shape : shapes) painter.paint(*shape);
            painter.finish();
        }
        for (int row = 0; row < rows; ++row) writer.write_row(&band[static_cast<std::size_t>(row) * figure.width]);
        top += rows;
    }
    return writer.finish();
}

}  // namespace semigrid::detail
