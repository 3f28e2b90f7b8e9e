// Host names as Slurm writes and orders them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace semigrid::detail {

/// Slurm's host lists: "a[01-03,7],b[1-2]x[0-1]". Throws BadLine.
std::vector<std::string> expand_hostlist(std::string_view list);

/// Throws BadLine at more names than a machine may have nodes.
void require_few_names(std::size_t names);

/// Whether the text has only letters, digits and this punctuation, and is not empty.
bool has_only(std::string_view text, std::string_view punctuation);

inline bool is_host_name(std::string_view text) { return has_only(text, "._-"); }

/// The order of an allocation, in which numbers count by their value: n2 comes before n10.
bool comes_first_by_name(std::string_view a, std::string_view b);

}  // namespace semigrid::detail
