#include <semigrid/apps/commands/options/network_options.hpp>

#include <fmt/format.h>

#include <cstdio>
#include <cstdlib>
#include <set>

#include <semigrid/algorithms/network/routing.hpp>
#include <semigrid/io/matrices/open_matrix.hpp>
#include <semigrid/io/network/route_file.hpp>
#include <semigrid/io/network/run_files.hpp>
#include <semigrid/io/text/fields.hpp>
#include <semigrid/io/text/strings.hpp>
#include <semigrid/primitives/reduce.hpp>

namespace semigrid::app {
namespace {

/// In the order of RouteMetric.
const std::vector<std::string> route_metrics{"load", "length", "bytes", "hop-bytes"};

void route_and_sum(Job& job, Run& run, const Topology& topology) {
    run.congestion = job.measured("route", "routing", [&] {
        return congestion(job.world(), topology, run.traffic, run.mapping, run.dimension_order, run.routes);
    });
    const auto leaving = std::ranges::count_if(run.congestion.hops, [](int hops) { return hops > 0; });
    const auto recorded = std::ranges::count_if(run.routes, [](const auto& route) { return route.size() > 1; });
    run.modelled_routes = job.world().all_reduce<Plus>(Index{leaving - recorded});
}

}  // namespace

void Run::keep_routes(const Communicator& comm) {
    if (!topology) return;
    agree(comm, [&] { routes = route_traffic(*topology, traffic, mapping, dimension_order, routes); });
}

Options NetworkOptions::options() {
    std::vector<std::string> formats(profile_format_names.begin(), profile_format_names.end());
    formats.emplace_back("routes");
    for (const std::string& name : matrix_format_names()) {
        if (std::ranges::count(formats, name) == 0) formats.push_back(name);
    }
    return {
        required({"PROFILE", &profile_, "",
                  "Lines of 'source destination bytes [hops]', a table of bytes, a Matrix Market or Boeing file, "
                  "Open MPI's monitoring files, an OTF2 trace, or a route file"}),
        {"--input-format", &format_, "", "Of the profile, where its content does not tell", formats},
        {"--columns", &columns_, "A,B,C[,D]",
         "A table's source, destination, bytes and hops: by heading, or by number from 1"},
        {"--traffic", &kinds_, "KIND[,KIND...]",
         "What counts of a recording: sends, collectives, collective-calls or one-sided"},
        {"--topology", &topology_, "T",
         "torus:4x4x8mx2 (m: no wrap), mesh:8x8, dragonfly:GxRxN, fattree:LxN, a topology of Slurm's or "
         "ibnetdiscover's, or a graph"},
        {"--hosts", &hosts_, "FILE|HOSTLIST",
         "The job's nodes in the allocation's order (default: those of this Slurm job)"},
        {"--ranks-per-node", &ranks_per_node_, "C",
         "Rank r runs on the job's node r / C (default: as the hosts tell, or 1)"},
        {"--dimension-order", &order_, "DBACE", "The order in which a route corrects the dimensions (default ABC...)"},
        {"--mapping", &mapping_, "FILE", "Each rank's node number or host name, one a line"},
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

NetworkRun NetworkOptions::read(Job& job, bool needs_topology, const Feedback& feedback) const {
    RunFiles files{.routes = routes_,
                   .topology = topology_,
                   .mapping = mapping_,
                   .same_machine_as = compared_with_,
                   .hosts = hosts_,
                   .use_slurm_allocation = true};
    if (ranks_per_node_) files.ranks_per_node = static_cast<int>(*ranks_per_node_);
    if (columns_) files.columns = split(*columns_, ',');
    for (const std::string& kind : kinds_ ? split(*kinds_, ',') : std::vector<std::string>{}) {
        require_usage(std::ranges::count(traffic_kind_names, kind) > 0,
                      "--traffic takes sends, collectives, collective-calls and one-sided, not " + in_quotes(kind));
        files.kinds.push_back(named<TrafficKind>(traffic_kind_names, kind));
    }
    if (format_ ? format_ == "routes" : RouteFile::recognizes(job.world(), profile_)) {
        require_usage(!routes_, profile_ + " is a route file itself; give a profile with --routes");
        files.routes = profile_;
    } else {
        files.profile = profile_;
        if (format_ && std::ranges::count(profile_format_names, *format_) > 0) {
            files.format = named<ProfileFormat>(profile_format_names, *format_);
        } else if (format_) {
            files.format = ProfileFormat::matrix;
            files.matrix_format = *format_;
        }
    }
    const bool shows_machine = files.topology || files.routes;
    if (compared_with_ != nullptr) {
        require_usage(shows_machine || compared_with_->topology->is_lattice(),
                      "give --compare-routes, to place the ranks of " + profile_);
    } else {
        require_usage(shows_machine || (!needs_topology && !mapping_ && !hosts_ && order_.empty()),
                      "give --topology, or --routes to learn it from");
    }

    NetworkRun run = read_run(job.world(), files, feedback);
    if (!run.has_sizes && (compared_with_ == nullptr || compared_with_->has_sizes))
        job.console.tell("note", "a route file has no sizes, so each route counts one byte");
    return run;
}

Run NetworkOptions::load(Job& job, bool needs_topology) const {
    require_usage(!ranks_per_node_ || (*ranks_per_node_ >= 1 && *ranks_per_node_ <= 1 << 24),
                  "--ranks-per-node must be from 1 to 2^24");
    std::vector<std::string> warnings;
    Feedback feedback = job.feedback();
    feedback.warn = [&](const std::string& message) { job.console.tell("warning", warnings.emplace_back(message)); };
    Run run{job.timed("read", "reading", [&] { return read(job, needs_topology, feedback); }), profile_, order_};
    if (run.topology) route_and_sum(job, run, *run.topology);
    const auto sizes = view([](const Flow& flow) { return flow.bytes; }, flows_of(job.world(), run.traffic));
    const Index bytes = job.measured("sum", "summing", [&] { return reduce<Plus>(sizes); });
    const Index pairs = sizes.layout().size();
    job.report.set(key("pairs"), pairs);
    job.report.set(key("bytes"), bytes);
    job.report.set(key("job_ranks"), run.traffic.ranks);
    job.report.say("profile", fmt::format("{} ({} pairs, {} bytes)", profile_, pairs, bytes));
    job.report.set(key("traffic"), run.counted);
    job.report.say("counts", run.counted == "all" ? "all that the file lists" : run.counted);
    if (run.topology) report_routing(job, run, feedback);
    if (!run.allocation.model.empty()) warnings.push_back(run.allocation.model);
    run.warnings = std::move(warnings);
    run.topology_is_inferred = run.topology && !topology_;
    return run;
}

void NetworkOptions::report_routing(Job& job, const Run& run, const Feedback& feedback) const {
    if (run.modelled_routes > 0 && !run.topology->is_lattice()) {
        job.console.tell("note",
                         fmt::format("{} routes are a model: shortest paths, where the machine may route adaptively",
                                     run.modelled_routes));
    }
    const Index differing = count_differing_hops(job.world(), run.traffic, run.congestion.hops);
    if (differing > 0 && !mapping_ && !run.recorded) {
        const std::string doubt =
            fmt::format("{}: {} routes have not the hop count that it records", profile_, differing);
        if (!ranks_per_node_ && !hosts_)
            throw Error(doubt +
                        "; check --topology, and say where the ranks ran with --ranks-per-node, --hosts or --mapping");
        feedback.warn(doubt + "; the figures are for the placement that was given");
    }
    if (!run.allocation.model.empty()) {
        job.report.set(key("placement_model"), run.allocation.model);
        job.report.say("placement", run.allocation.model);
    }
    job.report.set(key("modelled_routes"), run.modelled_routes);
    job.report.set(key("hop_counts_differing"), differing);
    job.report.set(key("topology"), run.topology->name);
    job.report.set(key("nodes"), run.topology->nodes);
    job.report.set(key("links"), run.topology->links());
    job.report.say("topology", fmt::format("{} ({} nodes, {} directed links)", run.topology->name, run.topology->nodes,
                                           run.topology->links()));
    const std::vector<std::string>& hosts = run.allocation.hosts;
    if (hosts.empty()) return;
    job.report.set(key("job_hosts"), hosts.size());
    job.report.say("hosts", fmt::format("{} ranks in an allocation of {}, from {} to {}", run.mapping.size(),
                                        hosts.size(), hosts.front(), hosts.back()));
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

Options BindingOption::options() {
    return {{"--cores-per-rank", &cores_, "N",
             "How many cores a launcher binds each rank to (default: as in this Slurm job, or 1)"}};
}

int BindingOption::cores_per_rank() const {
    const char* const of_slurm = std::getenv("SLURM_CPUS_PER_TASK");
    const Index cores = cores_                ? *cores_
                        : of_slurm == nullptr ? 1
                                              : try_number(of_slurm).value_or(Number{}).integer.value_or(0);
    require_usage(cores >= 1 && cores <= 1 << 16,
                  "--cores-per-rank, or else SLURM_CPUS_PER_TASK, must be from 1 to 2^16");
    return static_cast<int>(cores);
}

Options SelectionOptions::options() {
    return {{"--top-percent", &percent_, "X", "Select the highest X percent of the routes (default 5)"},
            {"--by", &metric_, "", "... by this (default load: that of the route's heaviest link)", route_metrics},
            {"--pair", &pairs_, "S:D", "Or select the route from rank S to rank D; may be repeated"}};
}

FlowSelection SelectionOptions::select(const Communicator& comm, const Run& run) const {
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
        if (comm.all_reduce<Max>(flow) < 0)
            throw Error(fmt::format("the profile has no traffic from rank {} to rank {}", source, destination));
        if (flow >= 0) flows.insert(flow);
    }
    if (!pairs_.empty()) return {{flows.begin(), flows.end()}, std::vector<Index>(flows.size())};
    const auto metric = named<RouteMetric>(route_metrics, metric_.value_or("load"));
    return top_routes(comm, percent_.value_or(5), metric, *run.topology, run.traffic, run.routes, run.congestion);
}

}  // namespace semigrid::app
