#pragma once

#include <semigrid/algorithms/network/remap/remap.hpp>
#include <semigrid/test/support/helpers.hpp>

namespace semigrid::test {

/// Remaps on all ranks. The traffic, which all of them know, is the last one's share.
inline Mapping remap_whole(const Topology& topology, Traffic traffic, const Mapping& given, RemapOptions options) {
    if (world().rank() + 1 < world().size()) {
        traffic.flows.clear();
        options.selected_flows.clear();
    }
    return remap(world(), topology, traffic, given, options);
}

}  // namespace semigrid::test
