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

/// What read() gives on rank 0, and an empty value on the others. Its failure is thrown on all.
template <class Read>
auto on_rank_0(const Communicator& comm, Read read) {
    decltype(read()) result{};
    agree(comm, [&] {
        if (comm.rank() == 0) result = read();
    });
    return result;
}

/// Every rank gets rank 0's.
inline void copy_from_rank_0(const Communicator& comm, std::vector<int>& numbers) {
    if (comm.size() == 1) return;
    std::string bytes(numbers.size() * sizeof(int), '\0');
    std::copy_n(reinterpret_cast<const char*>(numbers.data()), bytes.size(), bytes.data());
    bytes = comm.broadcast(std::move(bytes));
    numbers.resize(bytes.size() / sizeof(int));
    std::ranges::copy(bytes, reinterpret_cast<char*>(numbers.data()));
}

inline void copy_from_rank_0(const Communicator& comm, std::vector<std::string>& names) {
    if (comm.size() == 1) return;
    std::vector<int> lengths;
    std::string text;
    for (const std::string& name : std::exchange(names, {})) {
        lengths.push_back(static_cast<int>(name.size()));
        text += name;
    }
    copy_from_rank_0(comm, lengths);
    text = comm.broadcast(std::move(text));
    std::size_t begin = 0;
    for (const int length : lengths) names.push_back(text.substr(std::exchange(begin, begin + length), length));
}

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

/// The line without the blanks at its ends.
inline std::string_view without_margins(std::string_view line) {
    constexpr std::string_view blanks = " \t\r\v\f\x1a";  // the last is DOS's end of file
    line.remove_prefix(std::min(line.size(), line.find_first_not_of(blanks)));
    return line.substr(0, line.find_last_not_of(blanks) + 1);
}

/// What stands between blanks, up to a # comment.
inline std::vector<std::string> words_of(std::string_view line) {
    std::vector<std::string> words;
    for (line = without_margins(line.substr(0, line.find('#'))); !line.empty();
         line = without_margins(line.substr(words.back().size()))) {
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
