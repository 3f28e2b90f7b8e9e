#pragma once

#include <map>

#include <semigrid/io/matrices/detail/binary/array_matrix.hpp>

namespace semigrid::detail {

/// The matrix that scipy.sparse.save_npz wrote as these members. Throws a LocalError about `name`.
ArrayMatrix scipy_matrix(std::map<std::string, Descriptor> members, const std::string& name);

}  // namespace semigrid::detail
