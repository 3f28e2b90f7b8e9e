#pragma once

#include <string>
#include <string_view>

#include <semigrid/io/pictures/figure.hpp>

namespace semigrid::detail {

/// With 0 dots per inch, a figure has no size on paper.
std::string encode_png(const Figure& figure, double dots_per_inch);
std::string encode_svg(const Figure& figure, double dots_per_inch);
std::string encode_pdf(const Figure& figure, double dots_per_inch);

/// Valid UTF-8 with no control characters, which XML and font libraries both insist on. A file's name may be neither.
std::string printable(std::string_view text);

}  // namespace semigrid::detail
