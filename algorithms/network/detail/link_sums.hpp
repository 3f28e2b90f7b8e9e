#pragma once

#include <memory>
#include <span>

#include <semigrid/algorithms/network/congestion.hpp>

namespace semigrid::detail {

/// What routes put on the links: a REDUCE by key, with a term for each hop. It refers to the topology.
class LinkSums {
public:
    LinkSums(const Communicator& comm, const Topology& topology);
    LinkSums(const LinkSums&) = delete;
    LinkSums& operator=(const LinkSums&) = delete;
    ~LinkSums();

    /// Threads may add at once if each gives its own `thread`. Throws at a hop that is no link.
    void add(std::span<const int> route, Index bytes, int thread);

    /// Over all ranks' routes. Call it once. Throws if a sum passes 2^62. Collective.
    LinkUse finish();

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace semigrid::detail
