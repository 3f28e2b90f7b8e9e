#pragma once

#include <string>

#include <semigrid/primitives/containers/dense_vector.hpp>

namespace semigrid {

/// Reads one whole number for each row: its group, or part. Throws at a wrong count. Collective.
DenseVector<Index> read_groups(const Grid& grid, const std::string& path, Index rows);

}  // namespace semigrid
