#pragma once

#include <string>
#include <string_view>

#include <semigrid/io/pictures/figure.hpp>

namespace semigrid::detail {

std::string encode_png(const Figure& figure);
std::string encode_svg(const Figure& figure);

/// Valid UTF-8 with no control characters, which XML and font libraries both insist on. A file's name may be neither.
std::string printable(std::string_view text);

}  // namespace semigrid::detail
