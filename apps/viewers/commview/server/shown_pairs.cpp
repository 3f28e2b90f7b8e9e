#include <semigrid/apps/viewers/commview/server/shown_pairs.hpp>

#include <numeric>

namespace semigrid::app {
namespace {

constexpr Index heavy_links = 24;  // as many as the drawing marks

template <class Visit>
void for_each_link(const Study& study, Index flow, Visit visit) {
    const std::vector<int>& route = study.given().routes[flow];
    for (std::size_t step = 1; step < route.size(); ++step) visit(study.topology().link(route[step - 1], route[step]));
}

/// The load of each heavy link of which the `kept` flows explain under half as much as of all links; 0 for the others.
std::vector<Index> unexplained_loads(const Study& study, std::span<const Index> kept) {
    const Congestion& congestion = study.given().congestion;
    std::vector<double> explained(congestion.link_load.size());
    for (const Index flow : kept) {
        const auto bytes = static_cast<double>(study.run().traffic.flows[flow].bytes);
        for_each_link(study, flow, [&](int link) { explained[link] += bytes; });
    }
    const double usual_share = std::accumulate(explained.begin(), explained.end(), 0.0) /
                               std::max(1.0, static_cast<double>(congestion.hop_bytes));
    std::vector<Index> loads(explained.size());
    for (const Index link : highest(congestion.link_load, heavy_links)) {
        const Index load = congestion.link_load[link];
        if (explained[link] <= usual_share / 2 * static_cast<double>(load)) loads[link] = load;
    }
    return loads;
}

/// Up to `most` of the `dropped` flows that take a link with one of these `loads`, those of the heaviest link first.
std::vector<Index> flows_over(const Study& study, const std::vector<Index>& loads, std::span<const Index> dropped,
                              Index most) {
    std::vector<Index> heaviest(dropped.size());
    for (std::size_t k = 0; k < dropped.size(); ++k)
        for_each_link(study, dropped[k], [&](int link) { heaviest[k] = std::max(heaviest[k], loads[link]); });
    std::vector<Index> flows;
    for (const Index k : highest(heaviest, most)) {
        if (heaviest[k] > 0) flows.push_back(dropped[k]);
    }
    return flows;
}

}  // namespace

ShownPairs pairs_to_show(const Study& study, Index count) {
    const std::vector<Flow>& flows = study.run().traffic.flows;
    std::vector<Index> bytes(flows.size());
    std::ranges::transform(flows, bytes.begin(), &Flow::bytes);
    const std::vector<Index> by_bytes = highest(bytes, std::ssize(bytes));
    const auto kept = std::span(by_bytes).first(count);
    const auto dropped = std::span(by_bytes).subspan(count);

    ShownPairs shown;
    if (!dropped.empty()) shown.flows = flows_over(study, unexplained_loads(study, kept), dropped, count / 2);
    shown.for_links = std::ssize(shown.flows);
    shown.flows.insert(shown.flows.end(), kept.begin(), kept.end() - shown.for_links);
    std::ranges::sort(shown.flows);
    return shown;
}

}  // namespace semigrid::app
