#pragma once

#include <semigrid/primitives/containers/layout.hpp>
#include <semigrid/primitives/detail/storage/workspace.hpp>
#include <semigrid/primitives/parallel/exchange.hpp>

namespace semigrid::detail {

/// The column starts of this rank's piece in each block of its grid column. A block without entries sends none.
/// Collective over the members.
Parcels<std::uint32_t> starts_from_holders(const Layout& columns, const Pattern& pattern);

/// The lengths of a matrix's columns on a grid, each at the rank that owns its index. The first call works them out
/// and keeps them in the workspace. Collective over the members.
const ColumnLengths& column_lengths(const Layout& columns, const Pattern& pattern, Workspace& workspace);

}  // namespace semigrid::detail
