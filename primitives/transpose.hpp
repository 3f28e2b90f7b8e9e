#pragma once

#include <semigrid/primitives/containers/matrix_builder.hpp>
#include <semigrid/primitives/detail/spmspv/by_rows.hpp>

namespace semigrid {

/// Aᵀ, with a's two layouts swapped. Collective.
template <Value T>
Matrix<T> transpose(const Matrix<T>& a) {
    const detail::Storage<T>& block = storage_of(a);
    if (block.symmetric) return a;
    const detail::CallScope call(Primitive::other, static_cast<std::size_t>(a.local_entries()), true);
    if (a.grid().world().size() == 1 && block.pattern.entries > 0) {
        const auto [pattern, values, copy] =
            detail::transposed_copy(block.pattern, reinterpret_cast<const std::byte*>(block.values), sizeof(T));
        return {a.columns(), a.rows(), {pattern, static_cast<const T*>(values), copy, copy, block.symmetric_pattern}};
    }
    MatrixBuilder<T, detail::Overwrite> builder(a.columns(), a.rows());
    a.for_each_local_entry([&](Index row, Index column, const T& value) { builder.add(column, row, value); });
    return builder.finish();
}

}  // namespace semigrid
