#pragma once

#include <semigrid/primitives/streams/entry_stream.hpp>

namespace semigrid {

/// Counted after mirroring a symmetric source and summing duplicates. A stored zero is an entry.
struct Totals {
    Index entries = 0;
    double abs_sum = 0;  ///< the sum of magnitudes, the same to the last bit for any rank count
};

/// Collective.
Totals totals(EntrySource& source);

}  // namespace semigrid
