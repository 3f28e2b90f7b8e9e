// The explorer's data as JSON, in the shapes that types.js describes. All of it is collective, and only rank 0's
// counts.
#pragma once

#include <semigrid/apps/viewers/explorer/server/explored_matrix.hpp>
#include <semigrid/apps/viewers/page.hpp>

namespace semigrid::app {

/// PackedFacts.
nlohmann::json packed_facts(const ExploredMatrix::Order& order);

/// The window cut into runs of whole rows of cells. A large matrix's cells take many times its memory until they are
/// packed, so they are tallied a band at a time.
std::vector<TallyOptions> bands_of(const EntryIndex& index, const TallyOptions& options);

/// PackedCells, with a category for each cell under each of `colours`. The same entries must be drawn under all of
/// them. `quick` saves time rather than bytes and memory.
nlohmann::json packed_cells(ExploredMatrix& matrix, const std::string& order, const std::vector<std::string>& colours,
                            const TallyOptions& options, bool quick);

/// PackedEntries with no values, but with the places in each order and the rows' colours.
nlohmann::json packed_pattern(ExploredMatrix& matrix, const std::vector<std::string>& orders,
                              const std::vector<std::string>& colours);

/// The PackedValues that complete it.
nlohmann::json packed_values(const EntryIndex& index);

}  // namespace semigrid::app
