// Topologies, hosts, mappings and recorded routes are small, so every rank gets the whole of each.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <semigrid/io/text/detail/lines.hpp>
#include <semigrid/io/text/fields.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {

inline constexpr Index most_ranks = Index{1} << 24;
inline constexpr Index most_vertices = Index{1} << 22;
inline constexpr Index most_cables = Index{1} << 25;

/// Calls visit(line, its number) for each line. A BadLine is reported at that line.
template <class Visit>
void for_each_line(const TextFile& file, Visit visit, std::size_t longest = longest_line) {
    Index number = 0;
    const auto visit_and_go_on = [&](std::string_view line) {
        visit(line, ++number);
        return true;
    };
    read_lines(file, visit_and_go_on, {}, longest);
}

/// What stands between blanks, up to a # comment.
inline std::vector<std::string> words_of(std::string_view line) {
    std::vector<std::string> words;
    for (line = trimmed(line.substr(0, line.find('#'))); !line.empty();
         line = trimmed(line.substr(words.back().size()))) {
        words.emplace_back(line.substr(0, line.find_first_of(" \t")));
    }
    return words;
}

inline int parse_below(std::string_view field, const std::string& what, Index limit, const std::string& whose) {
    const Index value = parse_integer(field, what);
    if (value < 0) throw BadLine(what + " " + std::to_string(value) + " is negative");
    if (value >= limit)
        throw BadLine(what + " " + std::to_string(value) + " is beyond " + whose + ", which ends at " +
                      std::to_string(limit - 1));
    return static_cast<int>(value);
}

}  // namespace semigrid::detail
