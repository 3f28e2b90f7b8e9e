// Route files: "Hop 2: [12-0] 8 (0 1 0 0 0 0) -> 0 (0 0 0 0 0 0)" is the second hop from rank 12 to rank 0, with an id
// and the coordinates of each end. On a lattice a last, further coordinate is the core.
#pragma once

#include <optional>
#include <string>

#include <semigrid/io/output_file.hpp>
#include <semigrid/primitives/model/network/network.hpp>

namespace semigrid {

/// Every rank holds the whole file, so only the constructor and `recognizes` communicate.
class RouteFile {
public:
    /// Lines may come in any order. Throws at a route with a hop missing or given twice. Collective.
    RouteFile(const Communicator& comm, const std::string& path);

    /// Whether the file's lines are hops. Collective.
    static bool recognizes(const Communicator& comm, const std::string& path);

    /// The pairs, with one byte each, for a run that has no profile.
    Traffic traffic() const;

    /// A torus, if the ids and coordinates are those of one; otherwise the graph of the recorded links, whose nodes are
    /// labelled as the file spells them: "8 (0 1 0)", or "(0 1 0)" if it gives that place no one id.
    Topology learn_topology() const;

    /// How many ranks a node has, if the ids show it.
    std::optional<int> ranks_per_node(const Topology& topology) const;

    /// Puts each route's ranks at its ends, over what `mapping` says.
    void place_ranks(const Topology& topology, Mapping& mapping) const;

    /// How many routes stop before their destination.
    Index unfinished() const;

    /// One unfinished route is a broken one. Several on a lattice are a recording that was cut short, and `routes`
    /// gives them as far as they go.
    bool is_cut_short(const Topology& topology) const { return topology.is_lattice() && unfinished() > 1; }

    /// The route of each flow that has one here. Throws at a hop that is no link, or does not start or end at its rank.
    Routes routes(const Topology& topology, const Traffic& traffic, const Mapping& mapping) const;

private:
    struct End {
        int id;
        int place;  // in places_
    };
    struct Hop {
        int source;
        int destination;
        int number;
        End from;
        End to;
        Index line;
    };

    bool is_last(std::size_t k) const { return k + 1 == hops_.size() || hops_[k + 1].number == 1; }
    void read(const std::string& path);
    std::optional<Topology> learn_lattice() const;
    std::vector<std::string> recorded_names(const Topology& topology) const;
    std::vector<int> vertices_in(const Topology& topology) const;
    [[noreturn]] void refuse(const Hop& hop, const std::string& cause) const;

    std::string name_;
    std::vector<Hop> hops_;  // by pair and number
    std::vector<std::vector<int>> places_;
};

/// The text of a route file with the routes that leave their node. Throws if a route takes a link that is not there.
std::string routes_text(const Topology& topology, const Traffic& traffic, const Routes& routes, int ranks_per_node);

/// Writes that text, from every rank's share of the traffic and its routes. Collective; commit the file afterwards.
void write_routes(const Topology& topology, const Traffic& share, const Routes& routes, int ranks_per_node,
                  OutputFile& file);

}  // namespace semigrid
