#pragma once

#include <semigrid/primitives/model/types.hpp>

namespace semigrid {

/// The shape of B for an A of m x n. B keeps A's proportions as far as it can, and is never larger than A.
struct Resolution {
    Index rows = 0;
    Index columns = 0;

    /// At most 1,024 on the longer side.
    static Resolution standard(Index m, Index n);

    static Resolution with_rows(Index m, Index n, Index rows);

    /// The largest whose float32 values take at most `bytes` before compression.
    static Resolution with_file_size(Index m, Index n, Index bytes);
};

}  // namespace semigrid
