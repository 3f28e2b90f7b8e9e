#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>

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

/// IEEE 754's binary16.
struct Half {
    std::uint16_t bits;

    operator double() const {  // NOLINT(google-explicit-constructor)
        const int exponent = bits >> 10 & 31;
        const int fraction = bits & 1023;
        if (exponent == 31) return std::numeric_limits<double>::quiet_NaN();  // an infinity is missing too
        const double magnitude = exponent == 0 ? std::ldexp(fraction, -24) : std::ldexp(1024 + fraction, exponent - 25);
        return bits >> 15 != 0 ? -magnitude : magnitude;
    }
};

/// Calls use(load), where load(bytes) gives a stored number, or one part of a complex one.
template <class Use>
void with_loader(const NumberType& type, Use use) {
    const auto as = [&]<class Stored>(Stored) {
        use([is_swapped = type.is_swapped()](const char* at) {
            std::array<char, sizeof(Stored)> bytes{};
            std::memcpy(bytes.data(), at, bytes.size());
            if (is_swapped) std::ranges::reverse(bytes);
            return +std::bit_cast<Stored>(bytes);  // a byte becomes a number, and a Half a double
        });
    };
    const int bytes = type.kind == NumberType::complex ? type.bytes / 2 : type.bytes;
    const bool is_signed = type.kind == NumberType::signed_integer;
    if (!type.is_integer()) return bytes == 2 ? as(Half{}) : bytes == 4 ? as(float{}) : as(double{});
    if (bytes == 1) return is_signed ? as(std::int8_t{}) : as(std::uint8_t{});
    if (bytes == 2) return is_signed ? as(std::int16_t{}) : as(std::uint16_t{});
    if (bytes == 4) return is_signed ? as(std::int32_t{}) : as(std::uint32_t{});
    return is_signed ? as(std::int64_t{}) : as(std::uint64_t{});
}

}  // namespace semigrid::detail
