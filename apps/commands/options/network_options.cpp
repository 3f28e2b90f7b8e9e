#include <semigrid/apps/commands/options/network_options.hpp>

#include <fmt/core.h>

#include <cstdio>
#include <set>

#include <semigrid/io/network/route_file.hpp>
#include <semigrid/io/network/run_files.hpp>

namespace semigrid::app {
namespace {

/// In the order of RouteMetric.
const std::vector<std::string> route_metrics{"load", "length", "bytes", "hop-bytes"};

}  // namespace

Options NetworkOptions::options() {
    return {
        required({"PROFILE", &profile_, "",
                  "Lines of 'source destination bytes [hops]', CSV, a Matrix Market or Boeing file, an Open MPI "
                  "monitoring folder, or a "
                  "route file"}),
        {"--topology", &topology_, "T",
         "torus:4x4x8mx2 (m: no wrap), mesh:8x8, dragonfly:GxRxN, fattree:LxN, Slurm's topology.conf, or a graph"},
        {"--ranks-per-node", &ranks_per_node_, "C", "Rank r runs on node r / C (default 1)"},
        {"--dimension-order", &order_, "DBACE", "The order in which a route corrects the dimensions (default ABC...)"},
        {"--mapping", &mapping_, "FILE", "Each rank's node, one a line"},
        {"--routes", &routes_, "FILE",
         "Recorded or rerouted routes; the topology is learnt from them if none is given"}};
}

NetworkOptions NetworkOptions::for_comparison(const Run& first, std::string profile, std::optional<std::string> mapping,
                                              std::optional<std::string> routes) const {
    NetworkOptions second = *this;
    second.profile_ = std::move(profile);
    second.mapping_ = std::move(mapping);
    second.routes_ = std::move(routes);
    second.compared_with_ = &first;
    return second;
}

NetworkRun NetworkOptions::read(Job& job, bool needs_topology) const {
    RunFiles files{.routes = routes_, .topology = topology_, .mapping = mapping_, .same_machine_as = compared_with_};
    if (ranks_per_node_) files.ranks_per_node = static_cast<int>(*ranks_per_node_);
    if (RouteFile::recognizes(job.world(), job.input(profile_))) {
        require_usage(!routes_, profile_ + " is a route file itself; give a profile with --routes");
        files.routes = profile_;
    } else {
        files.profile = profile_;
    }
    const bool shows_machine = files.topology || files.routes;
    if (compared_with_ != nullptr) {
        require_usage(shows_machine || compared_with_->topology->is_lattice(),
                      "give --compare-routes, to place the ranks of " + profile_);
    } else {
        require_usage(shows_machine || (!needs_topology && !mapping_ && order_.empty()),
                      "give --topology, or --routes to learn it from");
    }
    for (const auto& path : {routes_, topology_, mapping_}) {
        if (path) job.input(*path);
    }

    NetworkRun run = read_run(job.world(), files, job.feedback());
    if (!run.has_sizes && (compared_with_ == nullptr || compared_with_->has_sizes))
        job.console.tell("note", "a route file has no sizes, so each route counts one byte");
    return run;
}

Run NetworkOptions::load(Job& job, bool needs_topology) const {
    require_usage(!ranks_per_node_ || (*ranks_per_node_ >= 1 && *ranks_per_node_ <= 1 << 24),
                  "--ranks-per-node must be from 1 to 2^24");
    Run run{job.timed("read", "reading", [&] { return read(job, needs_topology); }), profile_, order_};
    if (run.topology) {
        job.timed("route", "routing", [&] { route_run(run, order_); });
        run.congestion = job.timed("sum", "summing", [&] { return congestion_of(job.grid(), run); });
    } else {
        run.congestion = congestion_of(job.grid(), run);
    }
    job.report.set(key("pairs"), run.traffic.flows.size());
    job.report.set(key("bytes"), run.congestion.bytes);
    job.report.set(key("job_ranks"), run.traffic.ranks);
    job.report.say("profile",
                   fmt::format("{} ({} pairs, {} bytes)", profile_, run.traffic.flows.size(), run.congestion.bytes));
    if (run.topology) report_routing(job, run);
    return run;
}

void NetworkOptions::report_routing(Job& job, const Run& run) const {
    if (run.modelled_routes > 0 && !run.topology->is_lattice()) {
        job.console.tell("note",
                         fmt::format("{} routes are a model: shortest paths, where the machine may route adaptively",
                                     run.modelled_routes));
    }
    const Index differing = count_differing_hops(run);
    if (differing > 0 && !mapping_ && !run.recorded) {
        job.console.tell(
            "warning", fmt::format("{} routes have not the profile's hop count; check --topology and --ranks-per-node",
                                   differing));
    }
    job.report.set(key("modelled_routes"), run.modelled_routes);
    job.report.set(key("hop_counts_differing"), differing);
    job.report.set(key("topology"), run.topology->name);
    job.report.set(key("nodes"), run.topology->nodes);
    job.report.set(key("links"), run.topology->links());
    job.report.say("topology", fmt::format("{} ({} nodes, {} directed links)", run.topology->name, run.topology->nodes,
                                           run.topology->links()));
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
            {"--by", &metric_, "", "... by this (default load: that of the route's heaviest link)", route_metrics},
            {"--pair", &pairs_, "S:D", "Or select the route from rank S to rank D; may be repeated"}};
}

std::vector<Index> SelectionOptions::select(const Run& run) const {
    require_usage(pairs_.empty() || !(percent_ || metric_), "give either --pair or --top-percent");
    require_usage(!percent_ || (*percent_ >= 0 && *percent_ <= 100), "--top-percent must be from 0 to 100");
    std::set<Index> flows;
    for (const std::string& pair : pairs_) {
        int source = 0;
        int destination = 0;
        int used = 0;
        const bool read = std::sscanf(pair.c_str(), "%9d%*1[:,-]%9d%n", &source, &destination, &used) == 2 &&
                          used == std::ssize(pair);
        require_usage(read, "--pair takes SOURCE:DESTINATION, not '" + pair + "'");
        const Index flow = run.traffic.find(source, destination);
        if (flow < 0)
            throw Error(fmt::format("the profile has no traffic from rank {} to rank {}", source, destination));
        flows.insert(flow);
    }
    if (!pairs_.empty()) return {flows.begin(), flows.end()};
    const auto metric = named<RouteMetric>(route_metrics, metric_.value_or("load"));
    return top_routes(percent_.value_or(5), metric, *run.topology, run.traffic, run.routes, run.congestion);
}

}  // namespace semigrid::app
