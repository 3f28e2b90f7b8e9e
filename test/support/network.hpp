#pragma once

#include <semigrid/algorithms/network/remap/remap.hpp>
#include <semigrid/test/support/helpers.hpp>

namespace semigrid::test {

/// By a plain serial search. -1 where there is no path.
inline std::vector<int> hops_from(const Topology& topology, int root) {
    std::vector<int> hops(static_cast<std::size_t>(topology.vertices()), -1);
    hops[root] = 0;
    std::vector<int> queue{root};
    for (std::size_t head = 0; head < queue.size(); ++head) {
        for (const int next : topology.neighbours(queue[head])) {
            if (hops[next] >= 0) continue;
            hops[next] = hops[queue[head]] + 1;
            if (topology.forwards(next)) queue.push_back(next);
        }
    }
    return hops;
}

inline Communicator alone() { return Communicator::without_mpi(); }

/// Remaps on all ranks. The traffic, which all of them know, is the last one's share.
inline Mapping remap_whole(const Topology& topology, Traffic traffic, const Mapping& given, RemapOptions options) {
    if (world().rank() + 1 < world().size()) {
        traffic.flows.clear();
        options.selected_flows.clear();
    }
    return remap(world(), topology, traffic, given, options);
}

}  // namespace semigrid::test
