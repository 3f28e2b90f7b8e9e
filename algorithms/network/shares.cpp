#include <semigrid/algorithms/network/shares.hpp>

#include <cmath>

#include <semigrid/algorithms/network/detail/link_sums.hpp>
#include <semigrid/algorithms/network/detail/route_walk.hpp>
#include <semigrid/primitives/model/network/checks.hpp>
#include <semigrid/primitives/parallel/shares.hpp>

namespace semigrid {

ShareRouter::ShareRouter(const Communicator& comm, const Topology& topology, const Traffic& share,
                         const Mapping& mapping, const std::string& dimension_order, const Routes& known)
    : sums_(std::make_shared<detail::LinkSums>(comm, topology)) {
    agree(comm, [&] {
        require_sizes(share);
        hops_.resize(share.flows.size());
        detail::for_each_route(topology, share, mapping, dimension_order, known,
                               [&](std::size_t flow, std::span<const int> route, int thread) {
                                   hops_[flow] = static_cast<int>(route.size()) - 1;
                                   sums_->add(route, share.flows[flow].bytes, thread);
                               });
    });
}

LinkUse ShareRouter::sum() { return sums_->finish(); }

std::vector<Index> highest_of_shares(const Communicator& comm, const std::vector<Index>& figures, Index count) {
    count = std::min(count, comm.all_reduce<Plus>(std::ssize(figures)));
    if (count <= 0) return {};
    // Only a rank's own highest can be among them. A bisection over those finds the least figure that gets in.
    std::vector<Index> candidates;
    Index bar = std::numeric_limits<Index>::min();
    const auto keep_highest = [&] {
        if (std::ssize(candidates) <= count) return;
        std::nth_element(candidates.begin(), candidates.begin() + count, candidates.end(), std::greater{});
        bar = candidates[count];
        candidates.resize(count);
    };
    for (const Index figure : figures) {
        if (figure > bar || std::ssize(candidates) < count) candidates.push_back(figure);
        if (std::ssize(candidates) > 2 * count) keep_highest();
    }
    keep_highest();
    std::ranges::sort(candidates);
    const auto count_above = [&](Index figure) {
        return comm.all_reduce<Plus>(Index{candidates.end() - std::ranges::upper_bound(candidates, figure)});
    };
    Index least = comm.all_reduce<Min>(candidates.empty() ? Min::identity<Index>() : candidates.front());
    for (Index most = comm.all_reduce<Max>(candidates.empty() ? Max::identity<Index>() : candidates.back());
         least < most;) {
        const Index middle = std::midpoint(least, most);
        if (count_above(middle) < count) {
            most = middle;
        } else {
            least = middle + 1;
        }
    }
    Index ties_left = count - count_above(least);
    ties_left -= comm.sum_before(std::ranges::count(figures, least));
    std::vector<Index> positions;
    for (Index k = 0; k < std::ssize(figures); ++k) {
        if (figures[k] > least || (figures[k] == least && ties_left-- > 0)) positions.push_back(k);
    }
    return positions;
}

FlowSelection top_routes(const Communicator& comm, double percent, RouteMetric metric, const Topology& topology,
                         const Traffic& share, const Routes& routes, const Congestion& congestion) {
    if (!(percent >= 0 && percent <= 100)) throw Error("the percentage of routes must be from 0 to 100");
    std::vector<Index> figures;
    agree(comm, [&] { figures = measure_routes(metric, topology, share, routes, congestion); });
    Index leaving = 0;
    for (std::size_t k = 0; k < figures.size(); ++k) {
        if (routes[k].size() > 1) {
            ++leaving;
        } else {
            figures[k] = -1;  // below every route that leaves its node
        }
    }
    const double count = std::ceil(static_cast<double>(comm.all_reduce<Plus>(leaving)) * percent / 100);
    FlowSelection selection{highest_of_shares(comm, figures, static_cast<Index>(count))};
    for (const Index flow : selection.flows) selection.figures.push_back(figures[flow]);
    return selection;
}

std::vector<RouteChange> reroute(const Communicator& comm, const Topology& topology, const Traffic& share,
                                 Routes& routes, const Congestion& congestion, const FlowSelection& selected,
                                 Minimize criterion, int slack, const RerouteProgress& progress) {
    Traffic moving{{}, share.ranks};
    Routes moving_routes;
    agree(comm, [&] {
        require_route_for_each_flow(share, routes);
        require_flows(share, selected.flows);
        if (selected.figures.size() != selected.flows.size()) throw Error("each selected flow needs a figure");
        for (const Index flow : selected.flows) {
            moving.flows.push_back(share.flows[flow]);
            moving_routes.push_back(routes[flow]);
        }
    });
    moving = join_shares(comm, std::move(moving));
    moving_routes = join_shares(comm, std::move(moving_routes));
    const std::vector<Index> order = highest(join_shares(comm, selected.figures), std::ssize(moving.flows));
    std::vector<RouteChange> changes =
        reroute_in_turn(topology, moving, moving_routes, congestion, order, criterion, slack, {}, progress);
    Index next = comm.sum_before(std::ssize(selected.flows));
    for (const Index flow : selected.flows) routes[flow] = std::move(moving_routes[next++]);
    return changes;
}

}  // namespace semigrid
