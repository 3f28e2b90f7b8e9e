#include <semigrid/io/network/run_files.hpp>

#include <fmt/core.h>

#include <semigrid/io/network/mapping_file.hpp>
#include <semigrid/io/network/profile.hpp>
#include <semigrid/io/network/route_file.hpp>
#include <semigrid/io/network/topology.hpp>

namespace semigrid {
namespace {

/// Whether the nodes are just those that recorded routes pass. A rank's number then tells nothing of its node.
bool has_only_recorded_nodes(const NetworkRun& run) { return run.topology && !run.topology->coordinates.empty(); }

std::optional<Topology> topology_of(const Communicator& comm, const RunFiles& files,
                                    const std::optional<RouteFile>& recorded) {
    if (files.topology) return open_topology(comm, *files.topology);
    if (recorded) return recorded->learn_topology();
    if (files.same_machine_as != nullptr) return files.same_machine_as->topology;
    return std::nullopt;
}

int ranks_per_node_of(const NetworkRun& run, const RunFiles& files, const std::optional<RouteFile>& recorded) {
    if (files.ranks_per_node) return *files.ranks_per_node;
    if (recorded && !has_only_recorded_nodes(run)) {
        if (const std::optional<int> shown = recorded->ranks_per_node(*run.topology)) return *shown;
    }
    return files.same_machine_as != nullptr ? files.same_machine_as->ranks_per_node : 1;
}

/// How many ranks have a place, if that is known.
std::optional<Index> machine_ranks_of(const NetworkRun& run, const RunFiles& files) {
    if (!run.topology || has_only_recorded_nodes(run)) return std::nullopt;
    return files.mapping ? std::ssize(run.mapping) : Index{run.topology->nodes} * run.ranks_per_node;
}

Mapping implied_mapping(const NetworkRun& run, const std::optional<RouteFile>& recorded) {
    if (!has_only_recorded_nodes(run)) return consecutive_mapping(run.traffic.ranks, run.ranks_per_node);
    if (!recorded) throw Error("on a machine that is known only from recorded routes, a run needs routes of its own");
    Mapping mapping(run.traffic.ranks, -1);
    recorded->place_ranks(*run.topology, mapping);
    return mapping;
}

}  // namespace

NetworkRun read_run(const Communicator& comm, const RunFiles& files, const Feedback& feedback) {
    if (!files.profile && !files.routes) throw Error("a run needs a profile or recorded routes");
    if (files.ranks_per_node.value_or(1) < 1) throw Error("a node has at least one rank");
    std::optional<RouteFile> recorded;
    if (files.routes) recorded.emplace(comm, *files.routes);

    NetworkRun run{.topology = topology_of(comm, files, recorded),
                   .recorded = recorded.has_value(),
                   .has_sizes = files.profile.has_value()};
    run.ranks_per_node = ranks_per_node_of(run, files, recorded);
    if (files.mapping) {
        if (!run.topology) throw Error(*files.mapping + ": a mapping needs a topology, or routes to learn one from");
        run.mapping = read_mapping(comm, *files.mapping, *run.topology);
    }

    const std::optional<Index> machine_ranks = machine_ranks_of(run, files);
    run.traffic = files.profile ? read_profile(comm, *files.profile, machine_ranks) : recorded->traffic();
    if (machine_ranks && run.traffic.ranks > *machine_ranks) {
        throw Error(fmt::format("{}: rank {} is beyond the machine, which ends at {}",
                                files.profile ? *files.profile : *files.routes, run.traffic.ranks - 1,
                                *machine_ranks - 1));
    }
    if (!files.mapping) run.mapping = implied_mapping(run, recorded);
    if (!recorded) return run;

    run.routes = recorded->routes(*run.topology, run.traffic, run.mapping);
    if (recorded->is_cut_short(*run.topology)) {
        feedback.warn(
            fmt::format("{}: the recording is cut short; {} routes stop early, and are finished by the dimension order",
                        *files.routes, recorded->unfinished()));
    }
    return run;
}

}  // namespace semigrid
