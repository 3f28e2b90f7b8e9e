#include <semigrid/apps/commands/options/network_options.hpp>

#include <fmt/core.h>

#include <cstdio>
#include <set>

#include <semigrid/algorithms/network/routing.hpp>
#include <semigrid/io/network/mapping_file.hpp>
#include <semigrid/io/network/profile.hpp>
#include <semigrid/io/network/route_file.hpp>
#include <semigrid/io/network/topology.hpp>

namespace semigrid::app {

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

Run NetworkOptions::read(Job& job, bool needs_topology) const {
    const Communicator& comm = job.world();
    Run run;
    run.profile = profile_;
    run.dimension_order = order_;
    run.has_sizes = !RouteFile::recognizes(comm, job.input(profile_));
    require_usage(run.has_sizes || !routes_, profile_ + " is a route file itself; give a profile with --routes");
    run.recorded = !run.has_sizes || routes_;
    std::optional<RouteFile> recorded;
    if (run.recorded) recorded.emplace(comm, job.input(routes_.value_or(profile_)));

    if (topology_) {
        run.topology = open_topology(comm, job.input(*topology_));
    } else if (recorded) {
        run.topology = recorded->learn_topology();
    } else if (compared_with_ != nullptr) {
        require_usage(compared_with_->topology->is_lattice(),
                      "give --compare-routes, to place the ranks of " + profile_);
        run.topology = compared_with_->topology;
    } else {
        require_usage(!needs_topology && !mapping_ && order_.empty(), "give --topology, or --routes to learn it from");
    }
    const bool sparse_ids = run.topology && !run.topology->coordinates.empty();
    const auto shown = recorded && !sparse_ids ? recorded->ranks_per_node(*run.topology) : std::nullopt;
    const int usual = compared_with_ != nullptr ? compared_with_->ranks_per_node : 1;
    run.ranks_per_node = static_cast<int>(ranks_per_node_.value_or(shown.value_or(usual)));
    if (mapping_) run.mapping = read_mapping(comm, job.input(*mapping_), *run.topology);

    std::optional<Index> room;
    if (run.topology && !sparse_ids)
        room = mapping_ ? std::ssize(run.mapping) : Index{run.topology->nodes} * run.ranks_per_node;
    run.traffic = run.has_sizes ? read_profile(comm, profile_, room) : recorded->traffic();
    if (!mapping_)
        run.mapping =
            sparse_ids ? Mapping(run.traffic.ranks, -1) : consecutive_mapping(run.traffic.ranks, run.ranks_per_node);
    if (!mapping_ && sparse_ids) recorded->place_ranks(*run.topology, run.mapping);
    if (room && run.traffic.ranks > *room)
        throw Error(fmt::format("{}: rank {} is beyond the machine, which ends at {}", profile_, run.traffic.ranks - 1,
                                *room - 1));
    if (recorded) run.routes = recorded->routes(*run.topology, run.traffic, run.mapping);
    if (recorded && recorded->is_cut_short(*run.topology)) {
        job.console.tell(
            "warning",
            fmt::format("{}: the recording is cut short; {} routes stop early, and are finished by the dimension order",
                        routes_.value_or(profile_), recorded->unfinished()));
    }
    if (!run.has_sizes && (compared_with_ == nullptr || compared_with_->has_sizes))
        job.console.tell("note", "a route file has no sizes, so each route counts one byte");
    return run;
}

Run NetworkOptions::load(Job& job, bool needs_topology) const {
    require_usage(!ranks_per_node_ || (*ranks_per_node_ >= 1 && *ranks_per_node_ <= 1 << 24),
                  "--ranks-per-node must be from 1 to 2^24");
    Run run = job.timed("read", "reading", [&] { return read(job, needs_topology); });
    if (run.topology) {
        const auto leaves_its_node = [](const auto& route) { return route.size() > 1; };
        const Index known = std::count_if(run.routes.begin(), run.routes.end(), leaves_its_node);
        run.routes = job.timed("route", "routing", [&] {
            return route_traffic(*run.topology, run.traffic, run.mapping, order_, std::move(run.routes));
        });
        run.modelled_routes = std::count_if(run.routes.begin(), run.routes.end(), leaves_its_node) - known;
        run.congestion =
            job.timed("sum", "summing", [&] { return congestion(job.grid(), *run.topology, run.traffic, run.routes); });
    } else {
        for (const Flow& flow : run.traffic.flows) run.congestion.bytes += flow.bytes;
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
    Index differing = 0;
    for (std::size_t k = 0; k < run.routes.size(); ++k) {
        const int recorded = run.traffic.flows[k].recorded_hops;
        differing += static_cast<Index>(recorded >= 0 && recorded + 1 != std::ssize(run.routes[k]));
    }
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
    return top_routes(percent_.value_or(5), metric, *run.topology, run.traffic, run.routes, run.congestion);
}

}  // namespace semigrid::app
