// Fast readers for numbers as programs usually write them, eight digits at a time. Each returns null on anything else,
// and the line then goes to the thorough readers of fields.hpp. They may read 32 bytes past the line's '\n'.
#pragma once

#include <fast_float/fast_float.h>

#if defined(__SSE2__)
#include <emmintrin.h>
#endif

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>

#include <semigrid/primitives/model/types.hpp>

namespace semigrid::detail::plain {

inline bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\r'; }

inline const char* skip_blanks(const char* at) {
    while (is_blank(*at)) ++at;
    return at;
}

/// The next '\n'. Finding it apart from the fields lets the processor start on the next line meanwhile.
inline const char* end_of_line(const char* at) {
#if defined(__SSE2__)
    // NOLINTBEGIN(portability-simd-intrinsics)
    const auto newlines = [](const char* from) {
        const __m128i text = _mm_loadu_si128(reinterpret_cast<const __m128i*>(from));
        return static_cast<std::uint32_t>(_mm_movemask_epi8(_mm_cmpeq_epi8(text, _mm_set1_epi8('\n'))));
    };
    // NOLINTEND(portability-simd-intrinsics)
    for (;; at += 32) {
        if (const std::uint32_t found = newlines(at) | newlines(at + 16) << 16) return at + std::countr_zero(found);
    }
#else
    while (*at != '\n') ++at;
    return at;
#endif
}

/// Eight characters with the first in the low byte, less '0' each.
inline std::uint64_t load_digits(const char* at) {
    std::uint64_t word = 0;
    std::memcpy(&word, at, sizeof(word));
    if constexpr (std::endian::native == std::endian::big) word = __builtin_bswap64(word);
    return word ^ 0x3030303030303030;
}

inline int count_digits(std::uint64_t word) {
    return std::countr_zero(((word + 0x7676767676767676) | word) & 0x8080808080808080) / 8;
}

/// The value of the first `count` digits, 1 to 8: neighbours are joined into pairs, fours and then all eight.
inline std::uint64_t value_of_digits(std::uint64_t word, int count) {
    word <<= 8 * (8 - count);
    word = (word * 10 + (word >> 8)) & 0x00ff00ff00ff00ff;
    word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffff;
    return (word * 10000 + (word >> 32)) & 0xffffffff;
}

/// Up to 15 digits.
inline const char* read_unsigned(const char* at, Index& value) {
    const std::uint64_t word = load_digits(at);
    const int count = count_digits(word);
    if (count == 0) return nullptr;
    value = static_cast<Index>(value_of_digits(word, count));
    if (count < 8) return at + count;
    constexpr std::array<Index, 8> powers{1, 10, 100, 1000, 10000, 100000, 1000000, 10000000};
    const std::uint64_t more = load_digits(at + 8);
    const int extra = count_digits(more);
    if (extra == 8) return nullptr;
    if (extra > 0) value = value * powers[extra] + static_cast<Index>(value_of_digits(more, extra));
    return at + 8 + extra;
}

inline const char* read_signed(const char* at, Index& value) {
    const bool negative = *at == '-';
    at = read_unsigned(at + static_cast<int>(negative), value);
    value = negative ? -value : value;
    return at;
}

inline const char* read_real(const char* at, const char* end, double& value) {
    const auto [after, error] = fast_float::from_chars(at, end, value);
    return error == std::errc{} && !std::isinf(value) ? after : nullptr;
}

/// Checks a real without working out its value. It accepts only what cannot overflow.
inline const char* skip_real(const char* at) {
    const auto digits = [](const char* from) {
        const int first = count_digits(load_digits(from));
        return first + (first == 8 ? count_digits(load_digits(from + 8)) : 0);
    };
    at += static_cast<int>(*at == '-');
    const int whole = digits(at);
    if (whole == 0) return nullptr;
    at += whole;
    if (*at == '.') {
        ++at;
        for (int more = 16; more == 16; at += more) more = digits(at);
    }
    if ((*at | 0x20) != 'e') return at;
    at += at[1] == '-' || at[1] == '+' ? 2 : 1;
    const int exponent = count_digits(load_digits(at));
    return exponent == 1 || exponent == 2 || (exponent == 3 && *at == '0') ? at + exponent : nullptr;
}

}  // namespace semigrid::detail::plain
