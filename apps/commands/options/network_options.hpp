#pragma once

#include <optional>
#include <string>

#include <semigrid/algorithms/network/congestion.hpp>
#include <semigrid/apps/cli/command.hpp>
#include <semigrid/primitives/model/network/run.hpp>

namespace semigrid::app {

/// This rank's share of a run, the sums over all shares, and what the command line said of it. It has only the
/// recorded routes, until `keep_routes`.
struct Run : NetworkRun {
    std::string profile{};
    std::string dimension_order{};
    Congestion congestion{};              ///< only where there is a topology
    std::vector<std::string> warnings{};  ///< and what else the figures assume
    bool topology_is_inferred = false;

    /// Gives each flow of the share its route. Collective.
    void keep_routes(const Communicator& comm);
};

/// The inputs of the commands that study a run.
class NetworkOptions {
public:
    Options options();

    /// Reads, routes and sums, and reports the pairs and bytes.
    Run load(Job& job, bool needs_topology) const;

    /// The inputs of a second run on the machine of `first`, which these options gave. Its report is under "compare".
    NetworkOptions for_comparison(const Run& first, std::string profile, std::optional<std::string> mapping,
                                  std::optional<std::string> routes) const;

private:
    NetworkRun read(Job& job, bool needs_topology, const Feedback& feedback) const;
    void report_routing(Job& job, const Run& run, const Feedback& feedback) const;

    std::string key(const std::string& name) const { return compared_with_ != nullptr ? "compare." + name : name; }

    std::string profile_;
    std::optional<std::string> topology_, hosts_, mapping_, routes_, format_, columns_, kinds_;
    std::optional<Index> ranks_per_node_;
    std::string order_;
    const Run* compared_with_ = nullptr;
};

/// Reports the hop-bytes and the heaviest link, before and after.
void report_gain(Report& report, const Congestion& before, const Congestion& after);

/// The flag for the width of a rank's binding in a launcher's file.
class BindingOption {
public:
    Options options();

    /// By default that of the Slurm job, or 1. Throws a UsageError if it is out of range.
    int cores_per_rank() const;

private:
    std::optional<Index> cores_;
};

/// Which routes a command is to work on.
class SelectionOptions {
public:
    Options options();
    bool given() const { return percent_ || metric_ || !pairs_.empty(); }

    /// Of this rank's share, which must have its routes. Flows that stay within a node are not ranked. Collective.
    FlowSelection select(const Communicator& comm, const Run& run) const;

private:
    std::optional<double> percent_;
    std::optional<std::string> metric_;
    std::vector<std::string> pairs_;
};

}  // namespace semigrid::app
