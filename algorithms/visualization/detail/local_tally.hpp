#pragma once

#include <semigrid/algorithms/visualization/tally.hpp>

namespace semigrid::detail {

/// A cell's entries of one category.
struct CellSum {
    Index entries = 0;
    double weight = 0;  ///< left at 0 if each weighs 1
};

using CellSums = Buffer<Indexed<CellSum>>;

/// This rank's sums that are not empty, by ascending cell · categories + category. The options must be valid.
CellSums local_tally(const EntryIndex& index, const Arrangement& arrangement, const TallyOptions& options,
                     int categories);

}  // namespace semigrid::detail
