// Putting a profile, recorded routes, a topology and a mapping together into one run.
#pragma once

#include <optional>
#include <string>

#include <semigrid/io/feedback.hpp>
#include <semigrid/io/network/profile.hpp>
#include <semigrid/primitives/model/network/run.hpp>
#include <semigrid/primitives/parallel/communicator.hpp>

namespace semigrid {

/// A run needs a profile or routes. RouteFile::recognizes tells which of the two a file is.
struct RunFiles {
    /// As for `read_profile`. Without it, each recorded route counts one byte.
    std::optional<std::string> profile{};
    /// As for RouteFile.
    std::optional<std::string> routes{};
    /// As for `open_topology`. Without it, the topology is learnt from the routes, if there are any.
    std::optional<std::string> topology{};
    /// Node numbers, host names or an Open MPI rankfile. Without it, ranks fill the job's nodes in turn, or stand at
    /// the ends of their recorded routes where those are all that is known of the machine.
    std::optional<std::string> mapping{};
    /// By default what the hosts or the recorded routes show, or else 1.
    std::optional<int> ranks_per_node{};
    /// Gives the topology and the ranks a node where nothing above does.
    const NetworkRun* same_machine_as = nullptr;
    /// The job's nodes in the allocation's order: a file of names, or a Slurm host list. Without any, the
    /// job must fill a machine of named hosts, and has the first nodes of any other.
    std::optional<std::string> hosts{};
    /// Whether the hosts default to those of the Slurm job that this process is in.
    bool use_slurm_allocation = false;
    /// Of the profile, as in ProfileOptions.
    std::optional<ProfileFormat> format{};
    std::string matrix_format{};
    std::vector<std::string> columns{};
    std::vector<TrafficKind> kinds{};
};

/// The run has this rank's share of the traffic (see primitives/parallel/shares.hpp), and only the recorded routes.
/// Throws if a file is bad, or the files do not fit each other. Collective.
NetworkRun read_run(const Communicator& comm, const RunFiles& files, const Feedback& feedback = {});

}  // namespace semigrid
