// What the PNG and PDF encoders say in a build without cairo.
#include <semigrid/io/pictures/detail/encoders.hpp>

namespace semigrid::detail {

std::string encode_png(const Figure& /*figure*/, double /*dots_per_inch*/) {
    throw LocalError("this picture needs cairo and libpng: install them (libcairo2-dev) and rebuild semigrid");
}

std::string encode_pdf(const Figure& figure, double dots_per_inch) { return encode_png(figure, dots_per_inch); }

}  // namespace semigrid::detail
