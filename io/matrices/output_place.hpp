// What stands where an output is to go, so that a slip such as `-o *.mtx` destroys no matrix. None of it communicates.
#pragma once

#include <string>
#include <string_view>

namespace semigrid {

/// Whether the extension is that of a matrix file, in any format that is read.
bool has_matrix_name(std::string_view path);

/// Whether the name is a matrix file's, or the file there is one of Matrix Market. Nothing else should take its place.
bool is_place_of_a_matrix(const std::string& path);

/// Whether the file there is binary or a table, as a matrix of any format is, and an earlier list of numbers is not.
bool holds_more_than_a_list(const std::string& path);

}  // namespace semigrid
