// The explorer's data as JSON, in the shapes that types.js describes. All of it is collective, and only rank 0's
// counts.
#pragma once

#include <semigrid/apps/viewers/explorer/server/explored_matrix.hpp>
#include <semigrid/apps/viewers/page.hpp>

namespace semigrid::app {

/// PackedFacts.
nlohmann::json packed_facts(const ExploredMatrix::Order& order);

/// PackedCells, with a category for each cell under each of `colours`. The same entries must be drawn under all of
/// them. `quick` saves time rather than bytes.
nlohmann::json packed_cells(ExploredMatrix& matrix, const std::string& order, const std::vector<std::string>& colours,
                            const TallyOptions& options, bool quick);

/// PackedEntries, with the places in each order and the rows' colours.
nlohmann::json packed_entries(ExploredMatrix& matrix, const std::vector<std::string>& orders,
                              const std::vector<std::string>& colours);

}  // namespace semigrid::app
