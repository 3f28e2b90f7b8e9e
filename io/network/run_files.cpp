#include <semigrid/io/network/run_files.hpp>

#include <fmt/format.h>

#include <map>

#include <semigrid/io/network/detail/job_placement.hpp>
#include <semigrid/io/network/route_file.hpp>
#include <semigrid/io/network/topology.hpp>
#include <semigrid/primitives/parallel/threads.hpp>

namespace semigrid {
namespace {

/// Whether the nodes are just those that recorded routes pass. A rank's number then tells nothing of its node.
bool has_only_recorded_nodes(const NetworkRun& run) { return run.topology && !run.topology->coordinates.empty(); }

class RunReader {
public:
    RunReader(const Communicator& comm, const RunFiles& files, const Feedback& feedback)
        : comm_(comm), files_(files), feedback_(feedback) {
        if (files.routes) recorded_.emplace(comm, *files.routes);
    }

    NetworkRun read() const {
        NetworkRun run{
            .topology = topology(), .recorded = recorded_.has_value(), .has_sizes = files_.profile.has_value()};
        run.ranks_per_node = ranks_per_node(run);
        if (!run.topology && (files_.mapping || files_.hosts)) {
            throw Error(files_.mapping.value_or("--hosts") +
                        ": placing ranks needs a topology, or routes to learn one from");
        }
        if (run.topology && (!has_only_recorded_nodes(run) || files_.mapping)) {
            read_placed_traffic(run, *run.topology);
        } else {
            read_traffic(run, std::nullopt, 0);
            run.mapping = implied_mapping(run);
        }
        if (recorded_ && run.topology) read_recorded_routes(run, *run.topology, *recorded_);
        return run;
    }

private:
    std::optional<Topology> topology() const {
        if (files_.topology) return open_topology(comm_, *files_.topology, feedback_);
        if (recorded_) return recorded_->learn_topology();
        if (files_.same_machine_as != nullptr) return files_.same_machine_as->topology;
        return std::nullopt;
    }

    int ranks_per_node(const NetworkRun& run) const {
        if (files_.ranks_per_node) return *files_.ranks_per_node;
        if (recorded_ && run.topology && !has_only_recorded_nodes(run)) {
            if (const std::optional<int> shown = recorded_->ranks_per_node(*run.topology)) return *shown;
        }
        return files_.same_machine_as != nullptr ? files_.same_machine_as->ranks_per_node : 1;
    }

    void read_traffic(NetworkRun& run, std::optional<Index> machine_ranks, int least_ranks) const {
        if (!files_.profile) {
            run.traffic = recorded_traffic(machine_ranks);
            run.counted = "routes";
            return;
        }
        const ProfileOptions options{machine_ranks,  files_.format, files_.matrix_format,
                                     files_.columns, files_.kinds,  least_ranks};
        Profile profile = read_profile(comm_, *files_.profile, options, feedback_);
        run.counted = profile.counted;
        run.traffic = std::move(profile);
    }

    Traffic recorded_traffic(std::optional<Index> machine_ranks) const {
        const Traffic all = recorded_ ? recorded_->traffic() : Traffic{};
        if (machine_ranks && all.ranks > *machine_ranks) {
            throw Error(fmt::format("{}: rank {} is beyond the machine, which ends at {}", files_.routes.value_or(""),
                                    all.ranks - 1, *machine_ranks - 1));
        }
        const auto start_of = [&](int rank) {
            return all.flows.begin() + part_begin(std::ssize(all.flows), rank, comm_.size());
        };
        return {{start_of(comm_.rank()), start_of(comm_.rank() + 1)}, all.ranks};
    }

    Mapping implied_mapping(const NetworkRun& run) const {
        if (!run.topology) return consecutive_mapping(run.traffic.ranks, run.ranks_per_node);
        if (!recorded_)
            throw Error("on a machine that is known only from recorded routes, a run needs routes of its own");
        if (files_.hosts) feedback_.warn("--hosts is not used: the recorded routes place the ranks");
        Mapping mapping(run.traffic.ranks, -1);
        recorded_->place_ranks(*run.topology, mapping);
        return mapping;
    }

    void read_placed_traffic(NetworkRun& run, const Topology& topology) const {
        const detail::JobPlacer placer(comm_, files_, topology);
        read_traffic(run, placer.most_ranks(run.ranks_per_node), placer.slurm_tasks());
        auto [mapping, allocation, is_default] = placer.place(run.traffic, run.ranks_per_node);
        run.mapping = std::move(mapping);
        run.allocation = std::move(allocation);
        if (!files_.ranks_per_node && !files_.mapping && !is_default) {
            std::map<int, int> ranks_on;
            for (const int node : run.mapping) run.ranks_per_node = std::max(run.ranks_per_node, ++ranks_on[node]);
        }
        if (is_default && recorded_) follow_file_order_if_recorded(run, topology, *recorded_);
    }

    /// Routes may have been written for ranks that fill the nodes in the topology file's order, and not by name.
    static void follow_file_order_if_recorded(NetworkRun& run, const Topology& topology, const RouteFile& recorded) {
        Mapping in_file_order = consecutive_mapping(run.traffic.ranks, run.ranks_per_node);
        if (in_file_order == run.mapping) return;
        const auto fits = [&](const Mapping& mapping) {
            return !failure_of([&] { recorded.routes(topology, recorded.traffic(), mapping); });
        };
        if (fits(run.mapping) || !fits(in_file_order)) return;
        run.mapping = std::move(in_file_order);
        run.allocation.has_known_order = true;
        for (int node = 0; node < std::ssize(run.allocation.nodes); ++node) {
            run.allocation.nodes[node] = node;
            run.allocation.hosts[node] = topology.labels[node];
        }
    }

    void read_recorded_routes(NetworkRun& run, const Topology& topology, const RouteFile& recorded) const {
        agree(comm_, [&] { run.routes = recorded.routes(topology, run.traffic, run.mapping); });
        if (!recorded.is_cut_short(topology)) return;
        feedback_.warn(
            fmt::format("{}: the recording is cut short; {} routes stop early, and are finished by the dimension order",
                        files_.routes.value_or(""), recorded.unfinished()));
    }

    const Communicator& comm_;
    const RunFiles& files_;
    const Feedback& feedback_;
    std::optional<RouteFile> recorded_;
};

}  // namespace

NetworkRun read_run(const Communicator& comm, const RunFiles& files, const Feedback& feedback) {
    if (!files.profile && !files.routes) throw Error("a run needs a profile or recorded routes");
    if (files.ranks_per_node.value_or(1) < 1) throw Error("a node has at least one rank");
    return RunReader(comm, files, feedback).read();
}

}  // namespace semigrid
