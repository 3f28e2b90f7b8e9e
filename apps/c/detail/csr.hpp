// A caller's semigrid_csr, as the library takes it. All of it is collective.
#pragma once

#include <semigrid/semigrid.h>

#include <semigrid/algorithms/visualization/acquisition.hpp>
#include <semigrid/apps/c/detail/call.hpp>
#include <semigrid/primitives/streams/csr_source.hpp>

namespace semigrid::detail {

/// Calls work(rows) with the matrix as CsrRows of its index type.
template <class Work>
void with_rows(const Communicator& comm, const semigrid_csr* matrix, Work work) {
    require(comm, matrix != nullptr && (matrix->index_bytes == 4 || matrix->index_bytes == 8),
            "a matrix is needed, whose index_bytes is 4 or 8");
    require_same(comm, matrix->index_bytes, "index_bytes");
    const auto run = [&]<class I>(I) {
        work(CsrRows<I>{matrix->local_rows, matrix->columns, static_cast<const I*>(matrix->offsets),
                        static_cast<const I*>(matrix->indices), matrix->values, matrix->base});
    };
    matrix->index_bytes == 4 ? run(std::int32_t{}) : run(std::int64_t{});
}

inline void with_source(const Communicator& comm, const semigrid_csr* matrix,
                        const std::function<void(EntrySource&)>& work) {
    with_rows(comm, matrix, [&]<class I>(const CsrRows<I>& rows) {
        CsrSource<I> source(comm, rows);
        work(source);
    });
}

inline VisualizationMatrix acquire_as(EntrySource& source, const char* function, Resolution resolution) {
    const Communicator& comm = source.communicator();
    const std::string name = function != nullptr ? function : "density";
    require_same(comm, name, "function");
    require_same(comm, std::array{resolution.rows, resolution.columns}, "size of B");
    return acquire(source, resolution, VisualFunction(name));
}

}  // namespace semigrid::detail
