#include <semigrid/io/text/fields.hpp>

#include <fast_float/fast_float.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include <semigrid/io/text/strings.hpp>

namespace semigrid {
namespace {

constexpr auto npos = std::string_view::npos;

bool is_digit(char c) { return c >= '0' && c <= '9'; }

void replace_typography(std::string& text) {
    constexpr std::array<std::pair<std::string_view, char>, 6> plain{{{"\xc2\xa0", ' '},
                                                                      {"\xe2\x80\xaf", ' '},
                                                                      {"\xe3\x80\x80", ' '},
                                                                      {"\xef\xbb\xbf", ' '},
                                                                      {"\xe2\x88\x92", '-'},
                                                                      {"\xa0", ' '}}};
    if (std::all_of(text.begin(), text.end(), [](char c) { return (c & 0x80) == 0; })) return;
    std::string result;
    for (std::string_view rest = text; !rest.empty();) {
        const auto* match =
            std::find_if(plain.begin(), plain.end(), [&](const auto& pair) { return rest.starts_with(pair.first); });
        result += match != plain.end() ? match->second : rest.front();
        rest.remove_prefix(match != plain.end() ? match->first.size() : 1);
    }
    text = std::move(result);
}

/// Splits at `separator`, unless that would leave blanks inside a field: "3 1 -1,5" has a decimal comma.
bool split_at(char separator, std::string_view text, std::vector<std::string_view>& fields) {
    if (text.find(separator) == npos) return false;
    for (std::size_t begin = 0; begin <= text.size();) {
        const std::size_t end = std::min(text.find(separator, begin), text.size());
        fields.push_back(trimmed(text.substr(begin, end - begin)));
        if (fields.back().find_first_of(blanks) != npos) {
            fields.clear();
            return false;
        }
        begin = end + 1;
    }
    while (!fields.empty() && fields.back().empty()) fields.pop_back();  // a spreadsheet pads its rows
    return true;
}

/// Fortran writes D or Q for the E, and leaves the letter out before a three-digit exponent.
std::string with_c_exponent(std::string_view field) {
    std::string text(field);
    for (std::size_t k = 1; k < text.size(); ++k) {
        if (!is_digit(text[k - 1]) && text[k - 1] != '.') continue;
        if (std::string_view("dDqQ").find(text[k]) != npos) text[k] = 'e';
        if ((text[k] == '+' || text[k] == '-') && text.size() - k == 4 && text.find('.') < k) text.insert(k, 1, 'e');
    }
    return text;
}

std::optional<double> try_real(std::string_view field) {
    const bool negative = field.starts_with('-');
    const std::string_view digits = field.substr(negative ? 1 : 0);
    double value = 0;
    if (digits.starts_with("0x") || digits.starts_with("0X")) {
        const auto [end, error] = std::from_chars(digits.begin() + 2, digits.end(), value, std::chars_format::hex);
        if (error != std::errc{} || end != digits.end()) return std::nullopt;
        return negative ? -value : value;
    }
    const std::string text = with_c_exponent(field);
    const auto [end, error] = fast_float::from_chars(text.data(), text.data() + text.size(), value);
    if (error == std::errc::invalid_argument || end != text.data() + text.size()) return std::nullopt;
    if (std::isinf(value) && (is_digit(digits.front()) || digits.front() == '.')) {
        throw BadLine(fmt::format("{} is too large for a double", in_quotes(field)));
    }
    return value;
}

}  // namespace

const std::vector<std::string_view>& FieldSplitter::split(std::string_view line) {
    text_ = line.substr(0, line.find_first_of("%#"));
    for (const std::string_view error : {"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NUM!", "#NAME?", "#NULL!"}) {
        if (line.substr(text_.size()).starts_with(error))
            throw BadLine(fmt::format("a cell holds the spreadsheet error {}", error));
    }
    replace_typography(text_);
    fields_.clear();
    if (!split_at(';', text_, fields_) && !split_at(',', text_, fields_)) {
        for (std::string_view rest = trimmed(text_); !rest.empty();
             rest = trimmed(rest.substr(fields_.back().size()))) {
            fields_.push_back(rest.substr(0, rest.find_first_of(blanks)));
        }
    }
    for (std::string_view& field : fields_) {
        if (field.size() >= 2 && field.front() == '"' && field.back() == '"') field = field.substr(1, field.size() - 2);
    }
    return fields_;
}

std::optional<Number> try_number(std::string_view field) {
    if (field.starts_with('+') && !field.starts_with("+-")) field.remove_prefix(1);
    const std::optional<double> value = try_real(field);
    if (!value) {
        // NumPy 2 prints np.float64(0.5).
        const std::size_t open = field.find('(');
        if (!field.starts_with("np.") || open == npos || open != field.rfind('(') || !field.ends_with(')'))
            return std::nullopt;
        return try_number(field.substr(open + 1, field.size() - open - 2));
    }
    constexpr double exact_below = 0x1p53;
    std::int64_t integer = 0;
    const auto [end, error] = std::from_chars(field.begin(), field.end(), integer);
    // The most negative integer is left out, since a skew-symmetric matrix negates its values.
    if (error == std::errc{} && end == field.end() && integer != std::numeric_limits<std::int64_t>::min())
        return Number{*value, integer};
    if (std::abs(*value) < exact_below && *value == std::trunc(*value))
        return Number{*value, static_cast<std::int64_t>(*value)};
    return Number{*value, std::nullopt};
}

Number parse_number(std::string_view field, std::string_view what) {
    if (const auto number = try_number(field)) return *number;
    if (field.empty()) throw BadLine(fmt::format("{} is missing", what));
    const bool has_comma = field.find(',') != npos;
    throw BadLine(fmt::format("{} {} is not a number{}", what, in_quotes(field),
                              has_comma ? "; write a decimal point, and no comma within a number" : ""));
}

std::int64_t parse_integer(std::string_view field, std::string_view what) {
    const Number number = parse_number(field, what);
    if (number.integer) return *number.integer;
    const bool whole = number.value == std::trunc(number.value);
    throw BadLine(fmt::format("{} {} is {}", what, in_quotes(field), whole ? "too large" : "not a whole number"));
}

}  // namespace semigrid
