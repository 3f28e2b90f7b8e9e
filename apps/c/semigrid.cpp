#include <semigrid/semigrid.h>

#include <fmt/core.h>

#include <semigrid/algorithms/ordering/best.hpp>
#include <semigrid/algorithms/ordering/envelope.hpp>
#include <semigrid/algorithms/ordering/rcm.hpp>
#include <semigrid/algorithms/visualization/acquisition.hpp>
#include <semigrid/apps/c/detail/call.hpp>
#include <semigrid/io/matrices/visualization_file.hpp>
#include <semigrid/primitives/indexing.hpp>
#include <semigrid/primitives/streams/csr_source.hpp>

namespace semigrid {
namespace {

using detail::require;
using detail::require_same;

template <class Work>
int with_matrix(MPI_Comm mpi, const semigrid_csr* matrix, Work work) noexcept {
    return detail::status_of([&] {
        const Communicator comm = detail::callers_communicator(mpi);
        require(comm, matrix != nullptr && (matrix->index_bytes == 4 || matrix->index_bytes == 8),
                "a matrix is needed, whose index_bytes is 4 or 8");
        require_same(comm, matrix->index_bytes, "index_bytes");
        const auto run = [&]<class I>(I) {
            CsrSource<I> source(comm, {matrix->local_rows, matrix->columns, static_cast<const I*>(matrix->offsets),
                                       static_cast<const I*>(matrix->indices), matrix->values, matrix->base});
            work(source, I{});
        };
        matrix->index_bytes == 4 ? run(std::int32_t{}) : run(std::int64_t{});
    });
}

/// The old indices of this rank's new rows.
Buffer<Index> order(EntrySource& source, Index local_rows, int method, semigrid_figures* figures) {
    const Communicator& comm = source.communicator();
    require_same(comm, method, "method");
    if (method < SEMIGRID_RCM || method > SEMIGRID_BEST_PROFILE) throw Error(fmt::format("{} is no method", method));
    const Graph graph(Grid::rectangular(comm, source.shape().rows), source);
    const Ordering ordering =
        method == SEMIGRID_RCM
            ? rcm(graph)
            : best_ordering(graph, method == SEMIGRID_BEST_PROFILE ? Objective::profile : Objective::bandwidth);
    if (comm.all_reduce<Or>(figures != nullptr)) {
        const Envelope before = envelope(graph);
        const Envelope after = envelope(graph, ordering.permutation);
        if (figures != nullptr)
            *figures = {before.bandwidth, after.bandwidth, before.profile, after.profile, ordering.components};
    }
    std::vector<Index> mine(local_rows);
    std::iota(mine.begin(), mine.end(), comm.sum_before(local_rows));
    return gather(ordering.permutation, mine);
}

VisualizationMatrix acquire_as(EntrySource& source, const char* function, Resolution resolution) {
    const Communicator& comm = source.communicator();
    const std::string name = function != nullptr ? function : "density";
    require_same(comm, name, "function");
    require_same(comm, std::array{resolution.rows, resolution.columns}, "size of B");
    return acquire(source, resolution, VisualFunction(name));
}

}  // namespace
}  // namespace semigrid

using namespace semigrid;

int semigrid_order(MPI_Comm comm, const semigrid_csr* matrix, int method, void* permutation,
                   semigrid_figures* figures) {
    return with_matrix(comm, matrix, [&]<class I>(EntrySource& source, I) {
        require(source.communicator(), permutation != nullptr || matrix->local_rows == 0, "the permutation is NULL");
        require(source.communicator(), source.shape().rows - 1 + matrix->base <= std::numeric_limits<I>::max(),
                "the rows are too many for indices of 4 bytes");
        std::ranges::transform(order(source, matrix->local_rows, method, figures), static_cast<I*>(permutation),
                               [&](Index old) { return static_cast<I>(old + matrix->base); });
    });
}

int semigrid_acquire(MPI_Comm comm, const semigrid_csr* matrix, const char* function, int64_t b_rows, int64_t b_columns,
                     float* b) {
    return with_matrix(comm, matrix, [&](EntrySource& source, auto) {
        const bool receives = source.communicator().rank() == 0;
        require(source.communicator(), b != nullptr || !receives, "rank 0's b is NULL");
        require(source.communicator(),
                b_rows >= 1 && b_rows <= source.shape().rows && b_columns >= 1 && b_columns <= source.shape().columns,
                "B must have from 1 to as many rows and columns as the matrix");
        const VisualizationMatrix found = acquire_as(source, function, {b_rows, b_columns});
        if (receives) std::fill_n(b, b_rows * b_columns, 0.0F);
        in_turn_on_rank_0<Indexed<float>>(found.comm, found.nonzeros, [&, keys = found.tiling()](auto nonzeros) {
            for (const auto& [value, key] : nonzeros) b[keys.row(key) * b_columns + keys.column(key)] = value;
        });
    });
}

int semigrid_write_vismat(MPI_Comm comm, const semigrid_csr* matrix, const char* function, int64_t b_rows,
                          const char* path) {
    return with_matrix(comm, matrix, [&](EntrySource& source, auto) {
        require(source.communicator(), path != nullptr && b_rows >= 0, "a path is needed, and b_rows of 0 or more");
        OutputFile file(source.communicator(), path);
        const Shape shape = source.shape();
        const Resolution resolution = b_rows == 0 ? Resolution::standard(shape.rows, shape.columns)
                                                  : Resolution::with_rows(shape.rows, shape.columns, b_rows);
        write_visualization_file(acquire_as(source, function, resolution), file);
        file.commit();
    });
}

int semigrid_order_f(MPI_Fint comm, const semigrid_csr* matrix, int method, void* permutation,
                     semigrid_figures* figures) {
    return semigrid_order(detail::from_fortran(comm), matrix, method, permutation, figures);
}

int semigrid_acquire_f(MPI_Fint comm, const semigrid_csr* matrix, const char* function, int64_t b_rows,
                       int64_t b_columns, float* b) {
    return semigrid_acquire(detail::from_fortran(comm), matrix, function, b_rows, b_columns, b);
}

int semigrid_write_vismat_f(MPI_Fint comm, const semigrid_csr* matrix, const char* function, int64_t b_rows,
                            const char* path) {
    return semigrid_write_vismat(detail::from_fortran(comm), matrix, function, b_rows, path);
}
