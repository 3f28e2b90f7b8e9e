#pragma once

#include <semigrid/primitives/containers/matrix_builder.hpp>
#include <semigrid/primitives/detail/construct/memory_estimate.hpp>
#include <semigrid/primitives/parallel/machine.hpp>
#include <semigrid/primitives/streams/entry_stream.hpp>

namespace semigrid {

/// The matrix of a stream, with mirror images, on dealt layouts; a square one has the same for rows and columns.
/// edit(entry) gives the Triple<T> to store, or an empty optional of one; threads call it at once. M adds duplicates.
/// Without `needs_values`, a reader may skip the values. Throws if the matrix would not fit in memory. Collective.
template <Value T, class M = Plus, class Edit>
Matrix<T> build_matrix(const Grid& grid, EntrySource& source, Edit edit, bool needs_values = true) {
    const Shape shape = source.shape();
    require_memory(grid.team(), detail::least_bytes_on_rank(grid.rank(), grid.shape(), shape, 12.0 + sizeof(T)),
                   source.name());
    const Layout rows(grid, shape.rows, Distribution::dealt);
    MatrixBuilder<T, M> builder(rows,
                                shape.rows == shape.columns ? rows : Layout(grid, shape.columns, Distribution::dealt));
    const auto add = [&](std::span<const Entry> entries, int thread) {
        Buffer<Triple<T>> kept;
        for (const Entry& entry : entries) {
            if (const std::optional<Triple<T>> triple = edit(entry)) kept.push_back(*triple);
        }
        builder.add(kept, thread);
    };
    stream_mirrored(source, {add, [&] { builder.flush(); }, needs_values});
    return builder.finish();
}

/// With the entries' real parts.
template <Value T, class M = Plus>
Matrix<T> build_matrix(const Grid& grid, EntrySource& source) {
    return build_matrix<T, M>(grid, source, [](const Entry& entry) {
        return Triple<T>{entry.row, entry.column, static_cast<T>(entry.real)};
    });
}

}  // namespace semigrid
