#include <semigrid/io/matrices/detail/tables/headings.hpp>

#include <algorithm>

#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {
namespace {

using Markers = std::pair<std::string_view, std::string_view>;

/// "From Node ID" as "fromnodeid".
std::string plain_name(std::string_view name) {
    std::string plain = lower_case(name);
    std::erase_if(plain, [](char c) { return (c & 0x80) == 0 && (c < 'a' || c > 'z') && (c < '0' || c > '9'); });
    return plain;
}

bool is_among(std::string_view name, std::initializer_list<std::string_view> list) {
    return std::ranges::count(list, name) > 0;
}

/// Whether what a marker leaves of a name, as "source" does of "sourcenode", speaks of a vertex.
bool speaks_of_a_vertex(std::string_view rest) {
    return is_among(rest, {"", "id", "index", "idx", "name", "node", "nodes", "nodeid", "vertex", "vertexid"});
}

/// The first two columns whose names differ only in the markers, at their start or their end, and that `suits`.
template <class Suits>
std::optional<VertexColumns> find_pair(const std::vector<std::string>& names, Markers markers, Suits suits) {
    const auto [first, second] = markers;
    for (Index source = 0; source < std::ssize(names); ++source) {
        const std::string& name = names[source];
        for (const bool in_front : {true, false}) {
            if (!(in_front ? name.starts_with(first) : name.ends_with(first))) continue;
            const std::string rest = name.substr(in_front ? first.size() : 0, name.size() - first.size());
            const std::string partner = in_front ? std::string(second) + rest : rest + std::string(second);
            const Index target = std::ranges::find(names, partner) - names.begin();
            if (target < std::ssize(names) && suits(rest, std::min(source, target))) return {{source, target}};
        }
    }
    return std::nullopt;
}

}  // namespace

bool names_edge_ids(std::string_view name) {
    return is_among(plain_name(name), {"", "id", "eid", "edge", "edgeid", "idedge", "edgeno", "edgeindex", "linkid",
                                       "arcid", "roadid", "rowid", "fid", "index", "idx", "no", "unnamed0"});
}

bool names_weights(std::string_view name) {
    return is_among(plain_name(name), {"weight", "weights", "edgeweight", "w", "value", "values", "val"});
}

std::optional<VertexColumns> vertex_columns(const std::vector<std::string>& names) {
    constexpr std::size_t most_columns = 1000;
    std::vector<std::string> plain(std::min(names.size(), most_columns));
    for (std::size_t k = 0; k < plain.size(); ++k) plain[k] = plain_name(names[k]);
    std::vector<Markers> certain;
    for (const char* source : {"source", "src", "from", "origin", "sender", "row"}) {
        for (const char* target :
             {"target", "tgt", "dst", "dest", "destination", "to", "sink", "receiver", "recipient", "col", "column"})
            certain.emplace_back(source, target);
    }
    const auto of_vertices = [](std::string_view rest, Index) { return speaks_of_a_vertex(rest); };
    for (const Markers& markers : certain) {
        if (const auto found = find_pair(plain, markers, of_vertices)) return {{found->source, found->target, true}};
    }

    std::vector<Markers> likely{{"u", "v"}, {"i", "j"}, {"1", "2"}, {"a", "b"}, {"start", "end"}, {"init", "term"}};
    likely.insert(likely.end(), certain.begin(), certain.end());
    // Behind other columns such a pair may as well be two times or two weights, unless it speaks of vertices.
    const auto comes_first = [&](std::string_view rest, Index column) {
        return is_among(rest, {"node", "nodeid", "vertex", "vertexid"}) ||
               std::all_of(plain.begin(), plain.begin() + column,
                           [](const std::string& name) { return names_edge_ids(name) || names_weights(name); });
    };
    for (const Markers& markers : likely) {
        if (const auto found = find_pair(plain, markers, comes_first)) return found;
    }
    return std::nullopt;
}

}  // namespace semigrid::detail
