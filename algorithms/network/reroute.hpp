// Better routes for chosen flows: section 5.1 of Fujiwara et al.
#pragma once

#include <cstdint>
#include <functional>
#include <span>

#include <semigrid/algorithms/network/congestion.hpp>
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

    std::span<const Index> link_load() const { return load_; }

private:
    RouteCost cost_of(const std::vector<int>& route) const;
    void add_load(const std::vector<int>& route, Index bytes);
    int hops_at_least(int from, int to) const;
    std::vector<int> search(int source, int goal, RouteCost limit, Minimize criterion);
    std::vector<int> trace_back(const std::vector<SparseVector<Index>>& layers, int goal) const;

    const Topology& topology_;
    Matrix<Index> links_;  // entry (to, from) is the link's load, so the values lie in the order of the links' numbers
    std::span<Index> load_;
    DenseVector<Index> lightest_;  // of the heaviest links on the ways found to each vertex
};

/// Is told about a hundred times how far the work is, and the heaviest link's load. It must not throw.
using RerouteProgress = std::function<void(double share, Index max_link_load)>;

/// Improves the selected flows' routes in turn, the worst by the criterion first, and gives each one's change in that
/// order. `congestion` is that of the routes as given. It does not communicate. If there is a `proceed`, it is asked
/// on the calling thread before each route, with the number done, and ends the work by saying no. Throws, before it
/// changes a route, if a selected flow is not there or its route takes a link that is not there.
std::vector<RouteChange> reroute_in_turn(const Topology& topology, const Traffic& traffic, Routes& routes,
                                         const Congestion& congestion, std::span<const Index> selected,
                                         Minimize criterion, int slack = 0,
                                         const std::function<bool(Index)>& proceed = {},
                                         const RerouteProgress& progress = {});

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
