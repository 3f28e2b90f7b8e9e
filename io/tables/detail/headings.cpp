#include <semigrid/io/tables/detail/headings.hpp>

#include <algorithm>

#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {
namespace {

constexpr std::string_view sources = "source src from origin sender send";
constexpr std::string_view targets = "target tgt dst dest destination to sink receiver recv recipient";
constexpr std::string_view vertices = " id index idx name node nodes nodeid vertex vertexid rank";
constexpr std::string_view row_numbers =
    " id eid edge edgeid idedge edgeno edgeindex linkid arcid roadid rowid fid index idx no unnamed0";
constexpr std::string_view weights = "weight weights edgeweight w value values val";
constexpr std::string_view measures =
    "weight weights value val entry coefficient length len distance dist km miles cost capacity count counts times "
    "calls messages msgs frequency freq score rating sign strength similarity correlation probability amount flow "
    "volume bytes";
constexpr std::string_view moments = "year month day date time timestamp ts";

/// "combined_score" has the word "score".
bool has_word_among(std::string_view name, std::string_view list) {
    return std::ranges::any_of(plain_words(name), [&](const std::string& word) {
        return is_among(word.substr(0, word.find_last_not_of("0123456789") + 1), list);
    });
}

/// The first two columns whose names differ only in two markers, at their start or their end, if suits(the rest).
template <class Suits>
std::optional<NamedEnds> find_pair(const std::vector<std::string>& names, const std::string& first,
                                   const std::string& second, Suits suits) {
    for (Index source = 0; source < std::ssize(names); ++source) {
        const std::string& name = names[source];
        for (const bool in_front : {true, false}) {
            if (!(in_front ? name.starts_with(first) : name.ends_with(first))) continue;
            const std::string rest = name.substr(in_front ? first.size() : 0, name.size() - first.size());
            const Index target = std::ranges::find(names, in_front ? second + rest : rest + second) - names.begin();
            if (target < std::ssize(names) && suits(rest, std::min(source, target)))
                return NamedEnds{{source, target}, is_among(rest, vertices) ? "" : rest};
        }
    }
    return std::nullopt;
}

/// The column that one of the `markers` names, perhaps with a word such as "rank", if there is just one.
std::optional<Index> only_column_of(const std::vector<std::string>& names, std::string_view markers) {
    const auto is_marked = [words = split(markers, ' ')](std::string_view name) {
        return std::ranges::any_of(words, [&](const std::string& marker) {
            return name.starts_with(marker) && is_among(name.substr(marker.size()), vertices);
        });
    };
    if (std::ranges::count_if(names, is_marked) != 1) return std::nullopt;
    return std::ranges::find_if(names, is_marked) - names.begin();
}

}  // namespace

std::vector<std::string> plain_words(std::string_view text) {
    std::string line = lower_case(text);
    std::ranges::replace_if(
        line, [](char c) { return (c < 'a' || c > 'z') && (c < '0' || c > '9'); }, ' ');
    std::vector<std::string> words = split(line, ' ');
    std::erase(words, "");
    return words;
}

std::string plain_name(std::string_view name) {
    std::string plain = lower_case(name);
    std::erase_if(plain, [](char c) { return (c & 0x80) == 0 && (c < 'a' || c > 'z') && (c < '0' || c > '9'); });
    return plain;
}

bool is_placeholder(std::string_view name) {
    std::string letters = plain_name(name);
    letters.erase(letters.find_last_not_of("0123456789") + 1);
    return letters.size() <= 1 || is_among(letters, "col column var field");
}

bool is_known_heading(std::string_view name) {
    return role_among_edges(name) != ColumnRole::unknown || role_among_flows(name) != ColumnRole::unknown ||
           has_word_among(name, moments);
}

ColumnRole role_among_edges(std::string_view name) {
    const std::string plain = plain_name(name);
    if (is_among(plain, row_numbers)) return ColumnRole::row_number;
    if (is_among(plain, weights)) return ColumnRole::value;
    const bool is_measure = has_word_among(name, measures) && !has_word_among(name, "id year date");
    return is_measure || (is_placeholder(name) && plain != "t") ? ColumnRole::may_be_value : ColumnRole::unknown;
}

ColumnRole role_among_flows(std::string_view name) {
    const std::string plain = plain_name(name);
    if (is_among(plain, row_numbers)) return ColumnRole::row_number;
    if (is_among(plain, "bytes nbytes numbytes totalbytes bytessent sentbytes sizebytes volumebytes totalsize volume"))
        return ColumnRole::value;
    if (is_among(plain, "hops hopcount")) return ColumnRole::hops;
    if (is_among(plain, "tag comm communicator") || is_among(plain, moments)) return ColumnRole::unrelated;
    if (is_among(plain, "n t k m")) return ColumnRole::unknown;  // a count, a time or a unit
    // Beside a count, which is unknown, a size may be that of one message.
    const bool is_size = is_among(plain, "size messagesize") || is_among(plain, weights) || is_placeholder(name);
    return is_size ? ColumnRole::may_be_value : ColumnRole::unknown;
}

std::optional<NamedEnds> named_ends(const std::vector<std::string>& names) {
    constexpr std::size_t most_columns = 1000;
    std::vector<std::string> plain(std::min(names.size(), most_columns));
    for (std::size_t k = 0; k < plain.size(); ++k) plain[k] = plain_name(names[k]);
    std::vector<std::pair<std::string, std::string>> markers;
    for (const std::string& source : split(sources, ' ')) {
        for (const std::string& target : split(targets, ' ')) markers.emplace_back(source, target);
    }
    markers.insert(markers.end(), {{"row", "col"}, {"row", "column"}});
    const auto of_vertices = [](std::string_view rest, Index) { return is_among(rest, vertices); };
    for (const auto& [first, second] : markers) {
        if (auto found = find_pair(plain, first, second, of_vertices)) return found;
    }
    const std::optional<Index> source = only_column_of(plain, sources);
    const std::optional<Index> target = only_column_of(plain, targets);
    if (source && target) return NamedEnds{{*source, *target}};

    markers.insert(markers.end(), {{"u", "v"}, {"i", "j"}, {"start", "end"}, {"init", "term"}, {"1", "2"}, {"a", "b"}});
    for (const auto& [first, second] : markers) {
        const auto suits = [&, counts = first == "1" || first == "a"](std::string_view rest, Index column) {
            if (counts && is_placeholder(rest)) return false;  // V1, V2, V3
            // Behind other columns such a pair may as well be two times or two weights.
            return is_among(rest, "node nodeid vertex vertexid") ||
                   std::all_of(plain.begin(), plain.begin() + column, [](const std::string& name) {
                       return is_among(name, row_numbers) || is_among(name, measures);
                   });
        };
        if (auto found = find_pair(plain, first, second, suits)) return found;
    }
    return std::nullopt;
}

}  // namespace semigrid::detail
