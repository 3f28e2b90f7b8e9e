#pragma once

#include <optional>
#include <string>

#include <semigrid/algorithms/network/run.hpp>
#include <semigrid/apps/cli/command.hpp>

namespace semigrid::app {

/// A routed run with its sums, and what the command line said of it.
struct Run : NetworkRun {
    std::string profile{};
    std::string dimension_order{};
    Congestion congestion{};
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
    NetworkRun read(Job& job, bool needs_topology) const;
    void report_routing(Job& job, const Run& run) const;

    std::string key(const std::string& name) const { return compared_with_ != nullptr ? "compare." + name : name; }

    std::string profile_;
    std::optional<std::string> topology_, mapping_, routes_;
    std::optional<Index> ranks_per_node_;
    std::string order_;
    const Run* compared_with_ = nullptr;
};

/// Reports the hop-bytes and the heaviest link, before and after.
void report_gain(Report& report, const Congestion& before, const Congestion& after);

/// Which routes a command is to work on.
class SelectionOptions {
public:
    Options options();
    bool given() const { return percent_ || metric_ || !pairs_.empty(); }

    /// The flows' positions. Those that stay within a node are not ranked.
    std::vector<Index> select(const Run& run) const;

private:
    std::optional<double> percent_;
    std::optional<std::string> metric_;
    std::vector<std::string> pairs_;
};

}  // namespace semigrid::app
