#include <semigrid/apps/network_options.hpp>

#include <fmt/core.h>

#include <cmath>
#include <cstdio>
#include <set>

#include <semigrid/algorithms/network/routing.hpp>
#include <semigrid/io/network/mapping_file.hpp>
#include <semigrid/io/network/profile.hpp>
#include <semigrid/io/network/route_file.hpp>
#include <semigrid/io/network/topology.hpp>

namespace semigrid::app {
namespace {

void note_how_routes_were_made(Job& job, const Run& run, Index modelled, bool mapping_is_the_recorded_one) {
    if (modelled > 0 && !run.topology->is_lattice()) {
        job.console.tell(
            "note",
            fmt::format("{} routes are a model: shortest paths, where the machine may route adaptively", modelled));
    }
    Index differing = 0;
    for (std::size_t k = 0; k < run.routes.size(); ++k) {
        const int recorded = run.traffic.flows[k].recorded_hops;
        differing += static_cast<Index>(recorded >= 0 && recorded + 1 != std::ssize(run.routes[k]));
    }
    job.report.set("modelled_routes", modelled);
    job.report.set("hop_counts_differing", differing);
    if (differing > 0 && mapping_is_the_recorded_one) {
        job.console.tell(
            "warning", fmt::format("{} routes have not the profile's hop count; check --topology and --ranks-per-node",
                                   differing));
    }
}

}  // namespace

Options NetworkOptions::options() {
    return {
        required({"PROFILE", &profile_, "",
                  "Lines of 'source destination bytes [hops]', CSV, a matrix, an Open MPI monitoring folder, or a "
                  "route file"}),
        {"--topology", &topology_, "T",
         "torus:4x4x8mx2 (m: no wrap), mesh:8x8, dragonfly:GxRxN, fattree:LxN, Slurm's topology.conf, or a graph"},
        {"--ranks-per-node", &ranks_per_node_, "C", "Rank r runs on node r / C (default 1)"},
        {"--dimension-order", &order_, "DBACE", "The order in which a route corrects the dimensions (default ABC...)"},
        {"--mapping", &mapping_, "FILE", "Each rank's node, one a line"},
        {"--routes", &routes_, "FILE",
         "Recorded or rerouted routes; the topology is learnt from them if none is given"}};
}

Run NetworkOptions::load(Job& job, bool needs_topology) const {
    require_usage(!ranks_per_node_ || (*ranks_per_node_ >= 1 && *ranks_per_node_ <= 1 << 24),
                  "--ranks-per-node must be from 1 to 2^24");
    const Communicator& comm = job.world();
    Run run;
    std::optional<RouteFile> recorded;
    job.timed("read", "reading", [&] {
        const bool routes_alone = RouteFile::recognizes(comm, job.input(profile_));
        require_usage(!routes_alone || !routes_, profile_ + " is a route file itself; give a profile with --routes");
        if (routes_alone || routes_) recorded.emplace(comm, job.input(routes_.value_or(profile_)));
        require_usage(topology_ || recorded || !(needs_topology || mapping_ || !order_.empty()),
                      "give --topology, or --routes to learn it from");
        if (topology_ || recorded)
            run.topology = topology_ ? open_topology(comm, job.input(*topology_)) : recorded->learn_topology();
        const bool sparse_ids = run.topology && !run.topology->coordinates.empty();
        const auto shown = recorded && !sparse_ids ? recorded->ranks_per_node(*run.topology) : std::nullopt;
        run.ranks_per_node = static_cast<int>(ranks_per_node_.value_or(shown.value_or(1)));
        if (mapping_) run.mapping = read_mapping(comm, job.input(*mapping_), *run.topology);

        std::optional<Index> room;
        if (run.topology && !sparse_ids)
            room = mapping_ ? std::ssize(run.mapping) : Index{run.topology->nodes} * run.ranks_per_node;
        run.traffic = routes_alone ? recorded->traffic() : read_profile(comm, profile_, room);
        if (!mapping_)
            run.mapping = sparse_ids ? Mapping(run.traffic.ranks, -1)
                                     : consecutive_mapping(run.traffic.ranks, run.ranks_per_node);
        if (!mapping_ && sparse_ids) recorded->place_ranks(*run.topology, run.mapping);
        if (room && run.traffic.ranks > *room)
            throw Error(fmt::format("{}: rank {} is beyond the machine, which ends at {}", profile_,
                                    run.traffic.ranks - 1, *room - 1));
        if (recorded) run.routes = recorded->routes(*run.topology, run.traffic, run.mapping);
        if (recorded && recorded->unfinished() > 1) {
            job.console.tell(
                "warning",
                fmt::format(
                    "{}: the recording is cut short; {} routes stop early, and are finished by the dimension order",
                    routes_.value_or(profile_), recorded->unfinished()));
        }
        if (routes_alone) job.console.tell("note", "a route file has no sizes, so each route counts one byte");
    });
    for (const Flow& flow : run.traffic.flows) run.congestion.bytes += flow.bytes;
    job.report.set("pairs", run.traffic.flows.size());
    job.report.set("bytes", run.congestion.bytes);
    job.report.set("job_ranks", run.traffic.ranks);
    job.report.say("profile",
                   fmt::format("{} ({} pairs, {} bytes)", profile_, run.traffic.flows.size(), run.congestion.bytes));
    if (!run.topology) return run;

    const Index known =
        std::count_if(run.routes.begin(), run.routes.end(), [](const auto& route) { return !route.empty(); });
    run.routes = job.timed("route", "routing", [&] {
        return route_traffic(*run.topology, run.traffic, run.mapping, order_, std::move(run.routes));
    });
    run.congestion =
        job.timed("sum", "summing", [&] { return congestion(job.grid(), *run.topology, run.traffic, run.routes); });
    const Index leaving =
        std::count_if(run.routes.begin(), run.routes.end(), [](const auto& route) { return route.size() > 1; });
    note_how_routes_were_made(job, run, leaving - known, !mapping_ && !recorded);
    job.report.set("topology", run.topology->name);
    job.report.set("nodes", run.topology->nodes);
    job.report.set("links", run.topology->links());
    job.report.say("topology", fmt::format("{} ({} nodes, {} directed links)", run.topology->name, run.topology->nodes,
                                           run.topology->links()));
    return run;
}

void report_gain(Report& report, const Congestion& before, const Congestion& after) {
    const auto tell = [&](const std::string& key, std::string_view label, Index from, Index to) {
        report.set(key + "_before", from);
        report.set(key + "_after", to);
        report.say(label,
                   fmt::format("{} -> {} ({:+.1f}%)", from, to,
                               100 * static_cast<double>(to - from) / static_cast<double>(std::max<Index>(from, 1))));
    };
    tell("hop_bytes", "hop-bytes", before.hop_bytes, after.hop_bytes);
    tell("max_link_load", "heaviest link", before.max_link_load, after.max_link_load);
}

Options SelectionOptions::options() {
    return {{"--top-percent", &percent_, "X", "Select the highest X percent of the routes (default 5)"},
            {"--by",
             &metric_,
             "",
             "... by this (default load: that of the route's heaviest link)",
             {"load", "length", "bytes", "hop-bytes"}},
            {"--pair", &pairs_, "S:D", "Or select the route from rank S to rank D; may be repeated"}};
}

std::vector<Index> SelectionOptions::select(const Run& run) const {
    require_usage(pairs_.empty() || !(percent_ || metric_), "give either --pair or --top-percent");
    require_usage(!percent_ || (*percent_ >= 0 && *percent_ <= 100), "--top-percent must be from 0 to 100");
    std::set<Index> named;
    for (const std::string& pair : pairs_) {
        int source = 0;
        int destination = 0;
        int used = 0;
        const bool read = std::sscanf(pair.c_str(), "%9d%*1[:,-]%9d%n", &source, &destination, &used) == 2 &&
                          used == std::ssize(pair);
        require_usage(read, "--pair takes SOURCE:DESTINATION, not '" + pair + "'");
        if (*named.insert(run.traffic.find(source, destination)).first < 0)
            throw Error(fmt::format("the profile has no traffic from rank {} to rank {}", source, destination));
    }
    if (!pairs_.empty()) return {named.begin(), named.end()};
    const RouteMetric metric = metric_ == "length"      ? RouteMetric::length
                               : metric_ == "bytes"     ? RouteMetric::bytes
                               : metric_ == "hop-bytes" ? RouteMetric::hop_bytes
                                                        : RouteMetric::load;
    std::vector<Index> figures = measure_routes(metric, *run.topology, run.traffic, run.routes, run.congestion);
    double leaving = 0;
    for (std::size_t k = 0; k < figures.size(); ++k) run.routes[k].size() > 1 ? ++leaving : figures[k] = -1;
    return highest(figures, static_cast<Index>(std::ceil(leaving * percent_.value_or(5) / 100)));
}

}  // namespace semigrid::app
