#include <semigrid/apps/cli/values.hpp>

#include <fmt/format.h>

#include <cmath>

#include <semigrid/apps/cli/command.hpp>
#include <semigrid/io/text/fields.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::app {
namespace {

[[noreturn]] void refuse(const std::string& text, const std::string& option, std::string_view wanted) {
    throw UsageError(fmt::format("{} takes {}, not {}", option, wanted, in_quotes(text)));
}

std::optional<Number> number_in(const std::string& text) {
    std::optional<Number> number;
    failure_of([&] { number = try_number(text); });
    return number && !std::isnan(number->value) ? number : std::nullopt;
}

/// 0 if it is none.
Index count_in(const std::string& text) {
    return std::max<Index>(number_in(text).value_or(Number{}).integer.value_or(0), 0);
}

}  // namespace

Index parse_bytes(const std::string& text, const std::string& option) {
    const std::size_t digits = text.find_last_of("0123456789.") + 1;
    std::string unit = lower_case(text.substr(digits));
    std::erase(unit, ' ');
    const std::size_t power = unit.empty() ? 0 : std::string_view("kmgt").find(unit.front()) + 1;
    const std::string rest = unit.substr(power > 0 ? 1 : 0);
    const double bytes =
        number_in(text.substr(0, digits)).value_or(Number{}).value * std::pow(rest == "b" ? 1000 : 1024, power);
    if (bytes < 4 || bytes > 0x1p62 || !(rest.empty() || rest == "b" || (power > 0 && rest == "ib"))) {
        refuse(text, option, "a size of 4 bytes or more, such as 500MB or 4GiB");
    }
    return static_cast<Index>(bytes);
}

Window parse_window(const std::string& text, const std::string& option) {
    const auto ends = split(text, ':');
    const Window window{ends.front().empty() ? 0 : count_in(ends.front()) - 1,
                        ends.back().empty() ? Window{}.end : count_in(ends.back())};
    if (ends.size() != 2 || window.begin < 0 || window.begin >= window.end)
        refuse(text, option, "FIRST:LAST, counting from 1");
    return window;
}

ValueRange parse_range(const std::string& text, const std::string& option, bool inside) {
    const auto ends = split(text, ':');
    const auto low = number_in(ends.front().empty() ? "-inf" : ends.front());
    const auto high = number_in(ends.back().empty() ? "inf" : ends.back());
    if (ends.size() != 2 || !low || !high || low->value > high->value) refuse(text, option, "LOW:HIGH");
    return {low->value, high->value, inside};
}

std::vector<double> parse_numbers(const std::string& text, const std::string& option) {
    std::vector<double> numbers;
    for (const std::string& word : split(text, ',')) {
        const auto number = number_in(word);
        if (!number) refuse(text, option, "numbers with commas between them");
        numbers.push_back(number->value);
    }
    return numbers;
}

std::vector<Index> parse_counts(const std::string& text, const std::string& option) {
    std::vector<Index> counts;
    for (const std::string& word : split(text, ',')) {
        counts.push_back(count_in(word));
        if (counts.back() == 0) refuse(text, option, "positive whole numbers with commas between them");
    }
    return counts;
}

std::vector<Index> parse_sizes(const std::string& text, const std::string& option, std::size_t least,
                               std::size_t most) {
    std::string plain = lower_case(text);
    std::ranges::replace(plain, ',', 'x');
    std::vector<Index> sizes;
    for (const std::string& word : split(plain, 'x')) sizes.push_back(count_in(word));
    if (sizes.size() < least || sizes.size() > most || std::ranges::min(sizes) == 0) {
        refuse(text, option,
               fmt::format("{} positive sizes with an x between them",
                           least == most ? std::to_string(least) : fmt::format("{} to {}", least, most)));
    }
    return sizes;
}

Plane parse_plane(const std::string& text, const std::string& option) {
    const auto parts = split(lower_case(text), '=');
    const std::size_t axis = parts[0].size() == 1 ? std::string_view("xyz").find(parts[0]) : 3;
    const auto position = parts.size() == 2 ? number_in(parts[1]).value_or(Number{}).integer : std::nullopt;
    if (axis > 2 || (parts.size() > 1 && !position)) refuse(text, option, "an axis and a point, such as z=12");
    return {static_cast<int>(axis), position};
}

}  // namespace semigrid::app
