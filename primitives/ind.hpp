// IND: the indices of a sparse vector.
#pragma once

#include <algorithm>
#include <vector>

#include <semigrid/primitives/containers/sparse_vector.hpp>

namespace semigrid {

/// The global indices of this rank's entries of x, ascending. No communication.
template <Value T>
std::vector<Index> ind(const SparseVector<T>& x) {
    const detail::CallScope call(Primitive::ind, x.slots().size());
    std::vector<Index> indices(x.slots().size());
    parallel_for(indices.size(), [&](std::size_t k) { indices[k] = x.layout().index(x.slots()[k]); });
    if (!std::is_sorted(indices.begin(), indices.end())) std::sort(indices.begin(), indices.end());
    return indices;
}

}  // namespace semigrid
