#include <semigrid/io/network/detail/host_names.hpp>

#include <fmt/format.h>

#include <utility>

#include <semigrid/io/network/detail/replicated_reading.hpp>

namespace semigrid::detail {
namespace {

std::vector<std::string> expand_brackets(std::string_view ranges) {
    std::vector<std::string> numbers;
    for (const std::string& range : split(ranges, ',')) {
        const auto ends = split(range, '-');
        const Index first = parse_integer(ends.front(), "the range's start");
        const Index last = parse_integer(ends.back(), "the range's end");
        if (ends.size() > 2 || last < first || ends.front().size() > 18)
            throw BadLine(fmt::format("{} is no range", in_quotes(range)));
        require_few_names(numbers.size() + static_cast<std::size_t>(last - first));
        for (Index k = 0; k <= last - first; ++k)
            numbers.push_back(fmt::format("{:0{}}", first + k, ends.front().size()));
    }
    return numbers;
}

/// Takes the digits off the front, and gives them without leading zeros.
std::string_view take_number(std::string_view& text) {
    const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
    text.remove_prefix(digits.size());
    return digits.substr(std::min(digits.size(), digits.find_first_not_of('0')));
}

}  // namespace

void require_few_names(std::size_t names) {
    if (static_cast<Index>(names) > most_vertices) throw BadLine("the list has more than the limit of 2^22 names");
}

std::vector<std::string> expand_hostlist(std::string_view list) {
    std::vector<std::string> names;
    while (!list.empty()) {
        std::vector<std::string> stems{""};
        while (!list.empty() && list.front() != ',') {
            const bool bracket = list.front() == '[';
            const std::size_t end = bracket ? list.find(']') : std::min(list.find_first_of("[,"), list.size());
            if (end == std::string_view::npos) throw BadLine("a [ is not closed");
            const auto parts =
                bracket ? expand_brackets(list.substr(1, end - 1)) : std::vector{std::string(list.substr(0, end))};
            require_few_names(names.size() + stems.size() * parts.size());
            for (const std::string& stem : std::exchange(stems, {})) {
                if (stem.size() + parts.back().size() > 255) throw BadLine("a name is longer than 255 characters");
                for (const std::string& part : parts) stems.push_back(stem + part);
            }
            list.remove_prefix(end + (bracket ? 1 : 0));
        }
        if (!stems.front().empty()) names.insert(names.end(), stems.begin(), stems.end());
        list.remove_prefix(std::min<std::size_t>(list.size(), 1));
    }
    return names;
}

bool has_only(std::string_view text, std::string_view punctuation) {
    return !text.empty() && std::all_of(text.begin(), text.end(), [&](char c) {
        return std::isalnum(static_cast<unsigned char>(c)) != 0 || punctuation.find(c) != std::string_view::npos;
    });
}

bool comes_first_by_name(std::string_view a, std::string_view b) {
    const auto starts_with_digit = [](std::string_view text) { return text.front() >= '0' && text.front() <= '9'; };
    const bool first_as_text = a < b;
    while (!a.empty() && !b.empty()) {
        if (starts_with_digit(a) && starts_with_digit(b)) {
            const std::string_view of_a = take_number(a);
            const std::string_view of_b = take_number(b);
            if (of_a != of_b) return std::pair(of_a.size(), of_a) < std::pair(of_b.size(), of_b);
        } else {
            if (a.front() != b.front()) return a.front() < b.front();
            a.remove_prefix(1);
            b.remove_prefix(1);
        }
    }
    return a.empty() && b.empty() ? first_as_text : a.empty();
}

}  // namespace semigrid::detail
