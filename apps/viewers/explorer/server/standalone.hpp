// What a standalone page carries: every entry if there is room, and otherwise as much detail as fits.
#pragma once

#include <semigrid/apps/viewers/explorer/server/encoding.hpp>

namespace semigrid::app {

struct Embedded {
    std::string detail;    ///< "entries", "pattern" or "cells"
    std::string left_out;  ///< in words; empty if nothing is
};

/// Adds the orders and the matrix to the page's `data`, whose text stays within `bytes`. `start` has the window, in
/// `start_order`, and the filters that cells are summed with. Throws if not even coarse cells fit. Collective.
Embedded embed_matrix(ExploredMatrix& matrix, const std::string& start_order, const TallyOptions& start,
                      std::size_t bytes, nlohmann::json& data);

}  // namespace semigrid::app
