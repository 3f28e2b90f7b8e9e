// A run, and the versions of it that suggestions have led to.
#pragma once

#include <list>
#include <map>

#include <semigrid/algorithms/network/remap/remap.hpp>
#include <semigrid/algorithms/network/reroute.hpp>
#include <semigrid/apps/commands/options/network_options.hpp>
#include <semigrid/io/network/mapping_file.hpp>

namespace semigrid::app {

/// Number 0 is the run as given.
struct Version {
    int number;
    Mapping mapping;
    Routes routes;
    Congestion congestion;
};

struct Suggestion {
    const Version* version = nullptr;  ///< null if nothing better was found; valid until the next suggestion
    std::optional<RerouteGain> gain{};
    bool stopped_early = false;
};

struct RerouteRequest {
    std::vector<Index> flows;
    Minimize criterion = Minimize::load;
    int slack = 0;
    Index most_routes = std::numeric_limits<Index>::max();
    std::optional<double> seconds{};
};

/// Every rank holds the same. The suggestions are collective.
class Study {
public:
    /// Joins the ranks' shares of the run, which must have a topology. `cores_per_rank` is for a MappingWriter.
    Study(Job& job, Run run, int cores_per_rank);

    /// Its mapping, routes and loads have moved to version 0.
    const Run& run() const { return run_; }
    const Topology& topology() const { return *run_.topology; }
    const Version& given() const { return given_; }

    /// The names of the switches and the job's hosts. A page gets sent to others, so it has none of the site's others.
    const std::map<int, std::string>& names() const { return names_; }

    /// Throws if there is none, or no longer: only the most recently used are kept.
    const Version& version(Index number);

    std::vector<Index> top_routes_by_load(const Version& version, double percent) const;
    Suggestion reroute(const Version& from, const RerouteRequest& request);
    Suggestion remap(const Version& from, RemapOptions options);

    /// For --routes: the routes that the machine would not take by itself, or all if the run's were recorded.
    std::string routes_file(const Version& version) const;

    /// Those that can be written for this machine.
    std::vector<MappingFormat> mapping_formats() const;
    MappingWriter mapping_writer(MappingFormat format) const;

private:
    const Version& keep(Mapping mapping, Routes routes);

    Job& job_;
    Run run_;
    int cores_per_rank_;
    std::map<int, std::string> names_;
    Version given_{};
    std::list<Version> suggested_;  // the most recently used first
    int made_ = 0;
};

}  // namespace semigrid::app
