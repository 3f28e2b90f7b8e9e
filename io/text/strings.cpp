#include <semigrid/io/text/strings.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace semigrid {

std::vector<std::string> split(std::string_view text, char separator) {
    std::vector<std::string> parts;
    for (std::size_t begin = 0; begin <= text.size(); begin += parts.back().size() + 1) {
        parts.emplace_back(text.substr(begin, text.find(separator, begin) - begin));
    }
    return parts;
}

std::string lower_case(std::string_view text) {
    std::string lower(text);
    for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    return lower;
}

bool is_among(std::string_view word, std::string_view list) {
    return (' ' + std::string(list) + ' ').find(' ' + std::string(word) + ' ') != std::string::npos;
}

std::string in_quotes(std::string_view text) {
    constexpr std::size_t longest = 48;
    std::string shown = "'";
    for (const char c : text.substr(0, longest)) {
        shown += c >= ' ' && c <= '~' ? std::string(1, c) : fmt::format("\\x{:02x}", static_cast<unsigned char>(c));
    }
    return shown + (text.size() > longest ? "...'" : "'");
}

std::string with_replaced(std::string_view text, std::initializer_list<Replacement> replacements) {
    std::string result;
    result.reserve(text.size());
    for (const char c : text) {
        const Replacement* const found = std::ranges::find(replacements, c, &Replacement::special);
        if (found != replacements.end()) {
            result += found->by;
        } else {
            result += c;
        }
    }
    return result;
}

std::string with_commas(Index number) {
    std::string text = std::to_string(number);
    for (auto at = std::ssize(text) - 3; at > (number < 0 ? 1 : 0); at -= 3)
        text.insert(static_cast<std::size_t>(at), 1, ',');
    return text;
}

std::string base64(std::string_view bytes) {
    constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::string text((bytes.size() + 2) / 3 * 4, '=');
    for (std::size_t k = 0; k < bytes.size(); k += 3) {
        const std::size_t count = std::min<std::size_t>(3, bytes.size() - k);
        std::uint32_t group = 0;
        for (std::size_t j = 0; j < count; ++j) group |= static_cast<unsigned char>(bytes[k + j]) << (16 - 8 * j);
        for (std::size_t j = 0; j <= count; ++j) text[k / 3 * 4 + j] = digits[(group >> (18 - 6 * j)) & 63];
    }
    return text;
}

}  // namespace semigrid
