#include <semigrid/semigrid.h>

#include <fmt/core.h>

#include <cstdio>

#include <semigrid/algorithms/ordering/best.hpp>
#include <semigrid/algorithms/ordering/envelope.hpp>
#include <semigrid/algorithms/ordering/rcm.hpp>
#include <semigrid/algorithms/visualization/acquisition.hpp>
#include <semigrid/io/matrices/visualization_file.hpp>
#include <semigrid/primitives/indexing.hpp>
#include <semigrid/primitives/streams/csr_source.hpp>

namespace semigrid {
namespace {

thread_local std::array<char, 1024> last_error{};  // no allocation, since memory may be what ran out

int failed(int status, const char* message) {
    std::snprintf(last_error.data(), last_error.size(), "%s", message);
    return status;
}

bool mpi_is_running() {
    int initialized = 0;
    MPI_Initialized(&initialized);
    return initialized != 0 && !mpi_is_finalized();
}

MPI_Comm from_fortran(MPI_Fint comm) { return mpi_is_running() ? MPI_Comm_f2c(comm) : MPI_COMM_NULL; }

/// Throws on all ranks unless `condition` holds on all.
void require(const Communicator& comm, bool condition, const std::string& message) {
    if (!comm.all_reduce<And>(condition)) throw Error(message);
}

template <class T>
void require_same(const Communicator& comm, const T& value, const std::string& name) {
    require(comm, comm.broadcast(value) == value, "the ranks must all give the same " + name);
}

template <class Work>
int with_matrix(MPI_Comm mpi, const semigrid_csr* matrix, Work work) noexcept {
    try {
        if (!mpi_is_running() || mpi == MPI_COMM_NULL) throw Error("MPI is not running, or the communicator is null");
        const Communicator comm(mpi);
        require(comm, matrix != nullptr && (matrix->index_bytes == 4 || matrix->index_bytes == 8),
                "a matrix is needed, whose index_bytes is 4 or 8");
        require_same(comm, matrix->index_bytes, "index_bytes");
        const auto run = [&]<class I>(I) {
            CsrSource<I> source(comm, {matrix->local_rows, matrix->columns, static_cast<const I*>(matrix->offsets),
                                       static_cast<const I*>(matrix->indices), matrix->values, matrix->base});
            work(source, I{});
        };
        matrix->index_bytes == 4 ? run(std::int32_t{}) : run(std::int64_t{});
        return failed(SEMIGRID_OK, "");
    } catch (const Error& error) {
        return failed(SEMIGRID_FAILED, error.what());
    } catch (const std::bad_alloc&) {
        return failed(SEMIGRID_FAILED_HERE, "out of memory");
    } catch (const std::exception& error) {
        return failed(SEMIGRID_FAILED_HERE, error.what());
    } catch (...) {
        return failed(SEMIGRID_FAILED_HERE, "an unknown failure");
    }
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

const char* semigrid_last_error() { return last_error.data(); }

int semigrid_order_f(MPI_Fint comm, const semigrid_csr* matrix, int method, void* permutation,
                     semigrid_figures* figures) {
    return semigrid_order(from_fortran(comm), matrix, method, permutation, figures);
}

int semigrid_acquire_f(MPI_Fint comm, const semigrid_csr* matrix, const char* function, int64_t b_rows,
                       int64_t b_columns, float* b) {
    return semigrid_acquire(from_fortran(comm), matrix, function, b_rows, b_columns, b);
}

int semigrid_write_vismat_f(MPI_Fint comm, const semigrid_csr* matrix, const char* function, int64_t b_rows,
                            const char* path) {
    return semigrid_write_vismat(from_fortran(comm), matrix, function, b_rows, path);
}
