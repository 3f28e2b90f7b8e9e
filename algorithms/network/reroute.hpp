// Better routes for chosen flows: section 5.1 of Fujiwara et al.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>

#include <semigrid/algorithms/network/congestion.hpp>
#include <semigrid/algorithms/network/hop_search.hpp>
#include <semigrid/algorithms/network/lattice_box.hpp>
#include <semigrid/primitives/containers/dense_vector.hpp>
#include <semigrid/primitives/containers/matrix.hpp>
#include <semigrid/primitives/containers/sparse_vector.hpp>
#include <semigrid/primitives/model/network/network.hpp>

namespace semigrid {

enum class Minimize : std::uint8_t { load, length };

/// A route's length, and the load of its heaviest link.
struct RouteCost {
    Index length;
    Index load;
};

struct RouteChange {
    RouteCost before;
    RouteCost after;
};

/// Moves one flow at a time, and keeps the loads up to date. It refers to the topology. It does not communicate, so
/// ranks may use it by themselves; it then throws only on the rank that is at fault.
class Rerouter {
public:
    /// Throws unless there is one load for each link.
    Rerouter(const Topology& topology, std::span<const Index> link_load);

    /// Replaces `route`, which carries `bytes`, by the best of those that are at most `slack` hops longer and whose
    /// heaviest link would be no heavier. The other measure breaks ties; an equal route stays.
    /// Throws, and changes nothing, if a hop of `route` is no link or `bytes` is negative.
    RouteChange improve(std::vector<int>& route, Index bytes, Minimize criterion, int slack = 0);

    /// Each of its hops must be a link.
    RouteCost cost_of(const std::vector<int>& route) const;

    std::span<const Index> link_load() const { return load_; }

private:
    void add_load(const std::vector<int>& route, Index bytes);
    int lattice_hops(int from, int to) const;
    std::vector<int> search(int source, int goal, RouteCost limit, Minimize criterion);
    std::vector<int> trace_back(const std::vector<SparseVector<Index>>& layers, int goal) const;

    const Topology& topology_;
    Matrix<Index> links_;  // entry (to, from) is the link's load, so the values lie in the order of the links' numbers
    std::span<Index> load_;
    std::optional<LatticeBox> box_;
    HopSearch to_goal_;
    DenseVector<Index> lightest_;  // of the heaviest links on the ways found to each vertex
};

struct RerouteOptions {
    Minimize criterion = Minimize::load;
    int slack = 0;
    /// Is asked before each route, with the number done, the number selected and the links' loads. It ends the work by
    /// saying no, on all ranks alike.
    std::function<bool(Index done, Index selected, std::span<const Index> link_load)> proceed{};
};

/// Improves the routes of the share's selected flows in turn: the worst by the criterion first, and among equals the
/// one of the highest figure. Each depends on the last, so every rank gets the selected ones and takes the same steps.
/// It gives all their changes. `congestion` is that of the routes as given. Throws, before it changes a route, if a
/// selected flow is not there or its route takes a link that is not there. Collective.
std::vector<RouteChange> reroute(const Communicator& comm, const Topology& topology, const Traffic& share,
                                 Routes& routes, const Congestion& congestion, const FlowSelection& selected,
                                 const RerouteOptions& options = {});

/// What some changes come to. A reduction is that of the load of a route's heaviest link.
struct RerouteGain {
    Index selected = 0;
    Index rerouted = 0;
    Index lighter = 0;
    Index hops_saved = 0;
    Index max_reduction_bytes = 0;
    double mean_reduction_percent = 0;  ///< over the lighter routes
    double max_reduction_percent = 0;
};
RerouteGain gain_of(std::span<const RouteChange> changes);

}  // namespace semigrid
