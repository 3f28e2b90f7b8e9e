// Which pairs a page keeps, when it has no room for all.
#pragma once

#include <semigrid/apps/viewers/commview/server/study.hpp>

namespace semigrid::app {

struct ShownPairs {
    std::vector<Index> flows;  ///< ascending
    Index for_links = 0;       ///< how many of them are there for a heavy link, in place of heavier pairs
};

/// The `count` heaviest pairs. But a heavy link may be made of many light ones, as in an incast, and would then have
/// no senders. Such links' pairs get up to half of the places.
ShownPairs pairs_to_show(const Study& study, Index count);

}  // namespace semigrid::app
