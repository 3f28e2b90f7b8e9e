#pragma once

#include <bit>
#include <cstdint>

namespace semigrid::detail {

/// How a file stores a number.
struct NumberType {
    enum Kind : std::uint8_t { real, signed_integer, unsigned_integer, complex };
    Kind kind = real;
    int bytes = 8;
    bool big_endian = std::endian::native == std::endian::big;

    bool is_integer() const { return kind == signed_integer || kind == unsigned_integer; }
    bool is_swapped() const { return big_endian != (std::endian::native == std::endian::big); }
};

}  // namespace semigrid::detail
