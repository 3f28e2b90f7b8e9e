#pragma once

#include <string>
#include <vector>

#include <semigrid/primitives/containers/dense_vector.hpp>
#include <semigrid/primitives/parallel/communicator.hpp>

namespace semigrid {

/// Reads one whole number for each row: its group, or part. Throws at a wrong count. Collective.
DenseVector<Index> read_groups(const Grid& grid, const std::string& path, Index rows);

/// Reads a list of vertices, which count from 1 in the file and from 0 in the result. Every rank gets them all. Throws
/// if there is none, or one is not among the `vertices`. Collective.
std::vector<Index> read_starts(const Communicator& comm, const std::string& path, Index vertices);

}  // namespace semigrid
