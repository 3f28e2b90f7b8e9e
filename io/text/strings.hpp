// Small conversions of text that the readers, the pictures and the program share. None depends on the locale.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include <semigrid/primitives/model/types.hpp>

namespace semigrid {

/// The parts between the separators, empty ones too, so there is always at least one.
std::vector<std::string> split(std::string_view text, char separator);

inline constexpr std::string_view blanks = " \t\r\v\f\x1a";  // the last is DOS's end of file

/// Without the blanks at its ends.
inline std::string_view trimmed(std::string_view text) {
    text.remove_prefix(std::min(text.size(), text.find_first_not_of(blanks)));
    return text.substr(0, text.find_last_not_of(blanks) + 1);
}

/// Changes only the letters A to Z.
std::string lower_case(std::string_view text);

/// The `list` has one blank between its words.
bool is_among(std::string_view word, std::string_view list);

/// A user's text for a message: in quotes, shortened, and with all but printable ASCII escaped.
std::string in_quotes(std::string_view text);

struct Replacement {
    char special;
    std::string_view by;
};

/// Each special character is replaced once, so what takes its place may have special ones.
std::string with_replaced(std::string_view text, std::initializer_list<Replacement> replacements);

/// 1234567 as "1,234,567".
std::string with_commas(Index number);

/// As in RFC 4648, with padding.
std::string base64(std::string_view bytes);

}  // namespace semigrid
