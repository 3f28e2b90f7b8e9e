// What the titles and comments above a table say of its rows.
#pragma once

#include <semigrid/io/tables/detail/table.hpp>

namespace semigrid::detail {

/// What several statements say together is the union of their bits.
enum class Direction : std::uint8_t { unsaid = 0, directed = 1, undirected = 2, doubtful = 3 };

/// Of a text such as "Undirected graph, no loops", "not symmetric" or "directed: false".
Direction direction_in(std::string_view text);

/// Whether the remarks say that each row also stands for its mirror image. If they leave that in doubt, it throws an
/// Error that names the `format`, or says no if that `is_asked_for`.
bool says_undirected(const TextFile& file, const Table& table, std::string_view format, bool is_asked_for);

/// Whether a text has a unit of size other than the byte, as "sizes in MB" does. "A 64 GB node" does not.
bool names_a_unit(std::string_view text);

}  // namespace semigrid::detail
