#include <semigrid/io/network/route_file.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>
#include <filesystem>
#include <map>
#include <set>

#include <semigrid/io/network/detail/file_kind.hpp>
#include <semigrid/io/network/detail/replicated_reading.hpp>
#include <semigrid/io/network/topology.hpp>
#include <semigrid/io/text/strings.hpp>
#include <semigrid/primitives/model/network/checks.hpp>
#include <semigrid/primitives/parallel/shares.hpp>

namespace semigrid {
namespace {

/// Reads a line from left to right, over any blanks.
class Cursor {
public:
    explicit Cursor(std::string_view text) : rest_(text) {}

    bool accept(std::string_view word) {
        skip();
        const bool found = lower_case(rest_.substr(0, word.size())) == word;
        if (found) rest_.remove_prefix(word.size());
        return found;
    }
    void expect(std::string_view word) {
        if (!accept(word)) refuse();
    }
    int number_before(std::string_view word) {
        skip();
        const std::string_view digits = rest_.substr(0, rest_.find_first_not_of("0123456789"));
        if (digits.empty()) refuse();
        rest_.remove_prefix(digits.size());
        expect(word);
        return detail::parse_below(digits, "the number", detail::most_ranks, "the limit");
    }
    bool at_end() {
        skip();
        return rest_.empty() || rest_.front() == '#';
    }
    [[noreturn]] static void refuse() {
        throw BadLine("the line is not 'Hop N: [source-destination] id (coordinates) -> id (coordinates)'");
    }

private:
    void skip() { rest_.remove_prefix(std::min(rest_.size(), rest_.find_first_not_of(" \t\r,"))); }
    std::string_view rest_;
};

}  // namespace

RouteFile::RouteFile(const Communicator& comm, const std::string& path) : name_(path) {
    on_rank_0(comm, [&] { read(path); });
    hops_ = comm.broadcast(std::move(hops_));
    places_ = join_shares(comm, std::move(places_));
}

bool RouteFile::recognizes(const Communicator& comm, const std::string& path) {
    return from_rank_0(comm, [&] {
        if (path.ends_with(".otf2") || !std::filesystem::is_regular_file(path)) return false;
        return detail::recognize(detail::TextFile(MPI_COMM_SELF, path)).kind == detail::FileKind::routes;
    });
}

void RouteFile::refuse(const Hop& hop, const std::string& cause) const {
    throw Error(fmt::format("{}, line {}: the route from rank {} to {} is broken: {}", name_, hop.line, hop.source,
                            hop.destination, cause));
}

void RouteFile::read(const std::string& path) {
    std::map<std::vector<int>, int> known;
    const auto read_end = [&](Cursor& cursor) {
        const int id = cursor.number_before("(");
        std::vector<int> place;
        while (!cursor.accept(")")) place.push_back(cursor.number_before(""));
        if (place.empty() || (!places_.empty() && place.size() != places_.front().size()))
            throw BadLine("the number of coordinates is not that of the first line");
        const auto [found, fresh] = known.emplace(place, places_.size());
        if (fresh) places_.push_back(place);
        return End{id, found->second};
    };
    detail::for_each_line(detail::TextFile(MPI_COMM_SELF, path), [&](std::string_view line, Index number) {
        Cursor cursor(line);
        if (cursor.at_end()) return;
        cursor.expect("hop");
        Hop hop{0, 0, cursor.number_before(":"), {}, {}, number};
        cursor.expect("[");
        hop.source = cursor.number_before("-");
        hop.destination = cursor.number_before("]");
        hop.from = read_end(cursor);
        cursor.expect("->");
        hop.to = read_end(cursor);
        if (!cursor.at_end()) Cursor::refuse();
        hops_.push_back(hop);
    });
    const auto key = [](const Hop& hop) { return std::tuple(hop.source, hop.destination, hop.number, hop.line); };
    std::sort(hops_.begin(), hops_.end(), [&](const Hop& a, const Hop& b) { return key(a) < key(b); });
    for (std::size_t k = 0; k < hops_.size(); ++k) {
        Hop& hop = hops_[k];
        const bool continues =
            k > 0 && hops_[k - 1].source == hop.source && hops_[k - 1].destination == hop.destination;
        const int expected = continues ? hops_[k - 1].number + 1 : 1;
        if (hop.number != expected)
            refuse(hop, hop.number > expected ? fmt::format("hop {} is missing", expected)
                                              : fmt::format("hop {} comes again", hop.number));
        if (!continues) continue;
        // A node outside the job has id 0, and a recorder may then not know where the next hop starts.
        const End& reached = hops_[k - 1].to;
        if (hop.from.id != reached.id && hop.from.place != reached.place)
            refuse(hop, "this hop does not start where the last one ended");
        hop.from = reached;
    }
}

Traffic RouteFile::traffic() const {
    Traffic traffic;
    for (const Hop& hop : hops_) {
        if (hop.number == 1) traffic.flows.push_back({hop.source, hop.destination, 1});
        traffic.ranks = std::max({traffic.ranks, hop.source + 1, hop.destination + 1});
    }
    return traffic;
}

std::optional<Topology> RouteFile::learn_lattice() const {
    std::vector<Topology::Dimension> dimensions(places_.front().size() - 1, {1, true});
    for (const auto& place : places_) {
        for (std::size_t d = 0; d < dimensions.size(); ++d)
            dimensions[d].size = std::max(dimensions[d].size, place[d] + 1);
    }
    // A dimension does not wrap if a route goes more than half way along it, and none crosses its seam.
    std::vector<int> steps;
    std::vector<bool> crossed(dimensions.size());
    for (const Hop& hop : hops_) {
        if (hop.number == 1) steps.assign(dimensions.size(), 0);
        for (std::size_t d = 0; d < dimensions.size(); ++d) {
            const int step = places_[hop.to.place][d] - places_[hop.from.place][d];
            if (std::abs(step) > 1) crossed[d] = true;
            steps[d] += step;
            const bool past_half_way = 2 * std::abs(steps[d]) > dimensions[d].size;
            dimensions[d].wraps = crossed[d] || (dimensions[d].wraps && !past_half_way);
        }
    }
    std::optional<Topology> lattice;
    if (dimensions.empty() || failure_of([&] { lattice = lattice_topology(dimensions); })) return std::nullopt;
    return ranks_per_node(*lattice) ? lattice : std::nullopt;
}

Topology RouteFile::learn_topology() const {
    if (hops_.empty()) throw Error(name_ + ": the file has no hop to learn a topology from");
    if (auto lattice = learn_lattice()) return std::move(*lattice);
    Topology topology{"the links recorded in " + name_};
    for (const Hop& hop : hops_) {
        for (const End& end : {hop.from, hop.to}) topology.coordinates.push_back(places_[end.place]);
    }
    std::sort(topology.coordinates.begin(), topology.coordinates.end());
    topology.coordinates.erase(std::unique(topology.coordinates.begin(), topology.coordinates.end()),
                               topology.coordinates.end());
    topology.nodes = static_cast<int>(topology.coordinates.size());
    topology.labels = recorded_names(topology);
    const std::vector<int> vertex = vertices_in(topology);
    std::vector<std::pair<int, int>> cables;
    cables.reserve(hops_.size());
    for (const Hop& hop : hops_) cables.emplace_back(vertex[hop.from.place], vertex[hop.to.place]);
    topology.connect(topology.nodes, std::move(cables));
    return topology;
}

/// A sender knows its own id. For a node that it does not know, a recorder writes 0 or repeats the last id.
std::vector<std::string> RouteFile::recorded_names(const Topology& topology) const {
    const std::vector<int> vertex = vertices_in(topology);
    std::vector<std::set<int>> as_sender(topology.coordinates.size());
    std::vector<std::set<int>> as_reached(topology.coordinates.size());
    std::set<int> senders;
    for (const Hop& hop : hops_) {
        if (hop.number != 1) continue;
        as_sender[vertex[hop.from.place]].insert(hop.from.id);
        senders.insert(hop.from.id);
    }
    for (const Hop& hop : hops_) {
        if (hop.to.id != 0 && hop.to.id != hop.from.id && !senders.contains(hop.to.id))
            as_reached[vertex[hop.to.place]].insert(hop.to.id);
    }
    std::vector<std::string> names;
    for (std::size_t v = 0; v < topology.coordinates.size(); ++v) {
        const std::set<int>& ids = as_sender[v].empty() ? as_reached[v] : as_sender[v];
        const std::string id = ids.size() == 1 ? fmt::format("{} ", *ids.begin()) : "";
        names.push_back(fmt::format("{}({})", id, fmt::join(topology.coordinates[v], " ")));
    }
    return names;
}

/// The vertex at each place, or -1.
std::vector<int> RouteFile::vertices_in(const Topology& topology) const {
    const auto vertex_at = [&](const std::vector<int>& place) {
        const auto& recorded = topology.coordinates;
        if (const auto at = std::lower_bound(recorded.begin(), recorded.end(), place); !recorded.empty()) {
            return at != recorded.end() && *at == place ? static_cast<int>(at - recorded.begin()) : -1;
        }
        if (!topology.is_lattice()) return place.size() == 1 && place[0] < topology.vertices() ? place[0] : -1;
        const std::size_t dimensions = topology.dimensions.size();
        if (place.size() != dimensions && place.size() != dimensions + 1) return -1;  // one more is the core
        int node = 0;
        for (std::size_t d = 0; d < dimensions; ++d) {
            if (place[d] >= topology.dimensions[d].size) return -1;
            node = node * topology.dimensions[d].size + place[d];
        }
        return node;
    };
    std::vector<int> vertices(places_.size());
    std::transform(places_.begin(), places_.end(), vertices.begin(), vertex_at);
    return vertices;
}

std::optional<int> RouteFile::ranks_per_node(const Topology& topology) const {
    const std::vector<int> vertex = vertices_in(topology);
    // id / count must be the node: that bounds the count from both sides.
    int least = 1;
    int most = std::numeric_limits<int>::max();
    for (const Hop& hop : hops_) {
        for (const End& end : {hop.from, hop.to}) {
            const int node = vertex[end.place];
            if (node < 0 || node >= topology.nodes) continue;
            least = std::max(least, end.id / (node + 1) + 1);
            if (node > 0) most = std::min(most, end.id / node);
        }
    }
    return least <= most && most < std::numeric_limits<int>::max() ? std::optional(most) : std::nullopt;
}

Index RouteFile::unfinished() const {
    Index count = 0;
    for (std::size_t k = 0; k < hops_.size(); ++k)
        count += static_cast<Index>(is_last(k) && hops_[k].to.id != hops_[k].destination);
    return count;
}

void RouteFile::place_ranks(const Topology& topology, Mapping& mapping) const {
    const std::vector<int> vertex = vertices_in(topology);
    for (std::size_t k = 0; k < hops_.size(); ++k) {
        const Hop& hop = hops_[k];
        if (hop.number == 1 && hop.source < std::ssize(mapping)) mapping[hop.source] = vertex[hop.from.place];
        if (is_last(k) && hop.to.id == hop.destination && hop.destination < std::ssize(mapping))
            mapping[hop.destination] = vertex[hop.to.place];
    }
}

Routes RouteFile::routes(const Topology& topology, const Traffic& traffic, const Mapping& mapping) const {
    const std::vector<int> vertex = vertices_in(topology);
    const bool cut_short = is_cut_short(topology);
    Routes routes(traffic.flows.size());
    for (std::size_t k = 0; k < hops_.size(); ++k) {
        const Hop& hop = hops_[k];
        const int from = vertex[hop.from.place];
        const int to = vertex[hop.to.place];
        if (from < 0 || to < 0 || topology.link(from, to) < 0) {
            refuse(hop, fmt::format("({}) to ({}) is no link of {}", fmt::join(places_[hop.from.place], " "),
                                    fmt::join(places_[hop.to.place], " "), topology.name));
        }
        const Index flow = traffic.find(hop.source, hop.destination);
        if (flow < 0) continue;
        if (std::max(hop.source, hop.destination) >= std::ssize(mapping)) refuse(hop, "the mapping lacks its ranks");
        if (hop.number == 1 && from != mapping[hop.source]) refuse(hop, "it does not start at its source's node");
        if (is_last(k) && to != mapping[hop.destination] && (!cut_short || hop.to.id == hop.destination)) {
            refuse(hop, "it does not end at its destination's node");
        }
        if (hop.number == 1) routes[flow].push_back(from);
        routes[flow].push_back(to);
    }
    return routes;
}

std::string routes_text(const Topology& topology, const Traffic& traffic, const Routes& routes, int ranks_per_node) {
    if (ranks_per_node < 1) throw Error("a node has at least one rank");
    if (routes.size() > traffic.flows.size()) throw Error("there are more routes than flows");
    std::string text = "# Hop N: [source-destination] id (coordinates) -> id (coordinates)\n";
    for (std::size_t k = 0; k < routes.size(); ++k) {
        require_route(topology, routes[k]);
        const Flow& flow = traffic.flows[k];
        const auto end = [&](std::size_t step) {
            const int vertex = routes[k][step];
            const bool has_ranks = topology.coordinates.empty() && vertex < topology.nodes;
            int id = has_ranks ? vertex * ranks_per_node : 0;
            if (step == 0) id = flow.source;
            if (!topology.coordinates.empty()) {  // a node keeps the recorded id that its label starts with, if any
                const std::string label = topology.label(vertex);
                std::from_chars(label.data(), label.data() + label.size(), id);
            }
            if (step + 1 == routes[k].size()) id = flow.destination;
            std::vector<int> place = topology.coordinates_of(vertex);
            if (topology.is_lattice()) place.push_back(id % ranks_per_node);
            return fmt::format("{} ({})", id, fmt::join(place, " "));
        };
        for (std::size_t step = 1; step < routes[k].size(); ++step) {
            text += fmt::format("Hop {}: [{}-{}] {} -> {}\n", step, flow.source, flow.destination, end(step - 1),
                                end(step));
        }
    }
    return text;
}

void write_routes(const Topology& topology, const Traffic& share, const Routes& routes, int ranks_per_node,
                  OutputFile& file) {
    std::string text;
    agree(file.communicator(), [&] { text = routes_text(topology, share, routes, ranks_per_node); });
    if (file.communicator().rank() > 0) text.erase(0, text.find('\n') + 1);  // the heading
    file.append({&text, 1});
}

}  // namespace semigrid
