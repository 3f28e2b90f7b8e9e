// Network files are small, so every rank reads the whole of each.
#pragma once

#include <optional>
#include <string>

#include <semigrid/io/text/detail/lines.hpp>
#include <semigrid/io/text/fields.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {

inline constexpr Index most_ranks = Index{1} << 24;
inline constexpr Index most_vertices = Index{1} << 22;
inline constexpr Index most_cables = Index{1} << 25;

/// Gives read() from every rank, or throws the first rank's failure on all.
template <class Read>
auto on_each_rank(const Communicator& comm, const std::string& path, Read read) {
    if (path == "-" && comm.size() > 1) throw Error("standard input reaches only one rank; give a file");
    std::optional<decltype(read())> result;
    agree(comm, [&] { result = read(); });
    return std::move(*result);
}

/// Calls visit(line, its number) for each line. A BadLine is reported at that line.
template <class Visit>
void for_each_line(const TextFile& file, Visit visit) {
    Index number = 0;
    read_lines(file, [&](std::string_view line) {
        visit(line, ++number);
        return true;
    });
}

/// Whether `word` is in the first 64 KiB, in any letter case.
inline bool mentions(const TextFile& file, std::string_view word) {
    std::string head(static_cast<std::size_t>(std::min<Index>(file.size(), 1 << 16)), '\0');
    file.read(0, head.size(), head.data());
    return lower_case(head).find(word) != std::string::npos;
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
