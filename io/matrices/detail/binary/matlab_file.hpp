// MATLAB's files: version 5 to 7 through matio, and 7.3, which is HDF5, a stretch at a time on every rank.
#pragma once

#include <vector>

#include <semigrid/io/matrices/detail/binary/array_matrix.hpp>

namespace semigrid::detail {

/// Which of a file's matrices to read: the wanted one, or else the only one, or Problem.A in a file of the SuiteSparse
/// collection. Throws a LocalError if there is no such.
std::size_t choose_variable(const std::vector<std::string>& variables, const std::string& wanted,
                            const std::string& file_name);

/// The bytes that the variables of a file before 7.3 unpack to. Throws a LocalError if it is cut off or fails a
/// checksum, which matio does not look at.
Index verify_matlab_5(const InputFile& file);

/// Each needs its library, and otherwise says so.
ArrayMatrix matlab_5_matrix(const InputFile& file, const std::string& wanted);
ArrayMatrix matlab_73_matrix(const InputFile& file, const std::string& wanted);

}  // namespace semigrid::detail
