// Each rank's share of its node's cores and memory.
#pragma once

#include <string>

#include <semigrid/primitives/parallel/communicator.hpp>

namespace semigrid {
namespace detail {

struct ControlGroupLimits {
    double bytes = Min::identity<double>();
    double cores = Min::identity<double>();  // a container may see every core and be allowed the time of only a few
};

/// The tightest limits on this process, under control groups of version 1 or 2. Tests give a folder in place of /.
ControlGroupLimits control_group_limits(const std::string& root = "");

}  // namespace detail

/// How many threads this rank can run without taking a core from another rank of its node. Collective.
int fair_thread_count(const Communicator& comm);

/// The bytes that every rank can count on: the least of any rank's share of its node, and its own limit. Collective.
double memory_of_each_rank(const Communicator& comm);

/// Throws an Error about `what` if the ranks, each taking its `bytes`, would exceed a node's memory, its control
/// group's or a process's limit. Collective.
void require_memory(const Communicator& comm, double bytes, const std::string& what);

/// The same for the whole need of a program that has just started, whose libraries count towards a process's limit.
void require_memory_at_start(const Communicator& comm, double bytes, const std::string& what);

}  // namespace semigrid
