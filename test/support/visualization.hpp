#pragma once

#include <semigrid/primitives/containers/summaries.hpp>
#include <semigrid/test/support/streams.hpp>

namespace semigrid::test {

inline EntryMap whole(const VisualizationMatrix& b) {
    std::vector<Triple<float>> mine;
    b.for_each_local([&](Index k, Index l, float mean) { mine.push_back({k, l, mean}); });
    EntryMap blocks;
    for (const auto& block : from_all_ranks(mine)) blocks[{block.row, block.column}] += block.value;
    return blocks;
}

}  // namespace semigrid::test
