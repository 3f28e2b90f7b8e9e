#include <semigrid/apps/viewers/commview/server/study.hpp>

#include <set>

#include <semigrid/algorithms/network/routing.hpp>
#include <semigrid/io/network/route_file.hpp>
#include <semigrid/primitives/parallel/shares.hpp>

namespace semigrid::app {
namespace {

/// Every rank has the whole traffic, and so can take it as its share.
Communicator alone() { return Communicator::without_mpi(); }

std::map<int, std::string> names_in(const Run& run) {
    const Topology& topology = *run.topology;
    std::map<int, std::string> names;
    if (topology.labels.empty()) {
        const std::set<int> used(run.mapping.begin(), run.mapping.end());
        for (std::size_t k = 0; k < run.allocation.hosts.size(); ++k) {
            if (used.contains(run.allocation.nodes[k])) names[run.allocation.nodes[k]] = run.allocation.hosts[k];
        }
        return names;
    }
    const bool is_learnt = !topology.coordinates.empty();  // and so has only what the job's routes pass
    for (int vertex = is_learnt ? 0 : topology.nodes; vertex < topology.vertices(); ++vertex)
        names[vertex] = topology.labels[vertex];
    for (const int node : run.mapping) {
        if (node >= 0) names[node] = topology.labels[node];
    }
    return names;
}

}  // namespace

Study::Study(Job& job, Run run, int cores_per_rank)
    : job_(job), run_(std::move(run)), cores_per_rank_(cores_per_rank), names_(names_in(run_)) {
    run_.keep_routes(job.world());
    run_.traffic = join_shares(job.world(), std::move(run_.traffic));
    run_.congestion.hops = join_shares(job.world(), std::move(run_.congestion.hops));
    given_ = {0, std::move(run_.mapping), join_shares(job.world(), std::move(run_.routes)), std::move(run_.congestion)};
}

const Version& Study::version(Index number) {
    if (number == 0) return given_;
    const auto found =
        std::find_if(suggested_.begin(), suggested_.end(), [&](const Version& kept) { return kept.number == number; });
    if (found == suggested_.end())
        throw Error("semigrid no longer has this version of the run; undo to an earlier one");
    suggested_.splice(suggested_.begin(), suggested_, found);
    return *found;
}

const Version& Study::keep(Mapping mapping, Routes routes) {
    constexpr std::size_t most_versions = 32;
    Congestion loads = congestion(alone(), topology(), run_.traffic, mapping, run_.dimension_order, routes);
    if (suggested_.size() == most_versions) suggested_.pop_back();
    suggested_.push_front({++made_, std::move(mapping), std::move(routes), std::move(loads)});
    return suggested_.front();
}

std::vector<Index> Study::top_routes_by_load(const Version& version, double percent) const {
    const FlowSelection top =
        top_routes(alone(), percent, RouteMetric::load, topology(), run_.traffic, version.routes, version.congestion);
    std::vector<Index> highest_first = highest(top.figures, std::ssize(top.flows));
    for (Index& flow : highest_first) flow = top.flows[flow];
    return highest_first;
}

Suggestion Study::reroute(const Version& from, const RerouteRequest& request) {
    const double started = wall_seconds();
    const auto proceed = [&](Index done, Index, std::span<const Index>) {
        // The ranks work alike, so they must stop at the same route.
        const bool late = request.seconds && done % 64 == 63 &&
                          job_.world().all_reduce<Or>(wall_seconds() - started > *request.seconds);
        return !late && done < request.most_routes;
    };
    Routes routes = from.routes;
    const FlowSelection selected{request.flows, std::vector<Index>(request.flows.size())};
    const RerouteGain gain = gain_of(semigrid::reroute(alone(), topology(), run_.traffic, routes, from.congestion,
                                                       selected, {request.criterion, request.slack, proceed}));
    return {routes == from.routes ? nullptr : &keep(from.mapping, std::move(routes)), gain,
            gain.selected < std::ssize(request.flows)};
}

Suggestion Study::remap(const Version& from, RemapOptions options) {
    const double started = wall_seconds();
    // Every rank has the whole traffic, and it counts as rank 0's share.
    const bool gives_all = job_.world().rank() == 0;
    const Traffic nothing{{}, run_.traffic.ranks};
    if (!gives_all) options.selected_flows.clear();
    Mapping mapping =
        semigrid::remap(job_.world(), topology(), gives_all ? run_.traffic : nothing, from.mapping, options);
    const bool stopped_early = options.method == RemapMethod::exact && !options.budget.steps &&
                               job_.world().all_reduce<Or>(wall_seconds() - started >= options.budget.seconds);
    if (mapping == from.mapping) return {.stopped_early = stopped_early};
    Routes routes = route_traffic(topology(), run_.traffic, mapping, run_.dimension_order);
    return {.version = &keep(std::move(mapping), std::move(routes)), .stopped_early = stopped_early};
}

std::string Study::routes_file(const Version& version) const {
    if (run_.recorded) return routes_text(topology(), run_.traffic, version.routes, run_.ranks_per_node);
    Routes unusual = route_traffic(topology(), run_.traffic, version.mapping, run_.dimension_order);
    for (std::size_t k = 0; k < unusual.size(); ++k)
        unusual[k] = unusual[k] == version.routes[k] ? std::vector<int>{} : version.routes[k];
    return routes_text(topology(), run_.traffic, unusual, run_.ranks_per_node);
}

std::vector<MappingFormat> Study::mapping_formats() const {
    std::vector<MappingFormat> formats;
    // Nodes that are known only from a recording have no numbers that a launcher, or a later run, would know.
    if (!topology().coordinates.empty() || given_.mapping.empty()) return formats;
    for (std::size_t k = 0; k < mapping_format_names.size(); ++k) {
        const auto format = static_cast<MappingFormat>(k);
        if (!failure_of([&] { mapping_writer(format); })) formats.push_back(format);
    }
    return formats;
}

MappingWriter Study::mapping_writer(MappingFormat format) const {
    return {format, topology(), given_.mapping, run_.allocation, cores_per_rank_};
}

}  // namespace semigrid::app
