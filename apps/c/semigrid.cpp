#include <semigrid/semigrid.h>

#include <fmt/format.h>

#include <semigrid/algorithms/ordering/best.hpp>
#include <semigrid/algorithms/ordering/envelope.hpp>
#include <semigrid/algorithms/ordering/rcm.hpp>
#include <semigrid/algorithms/visualization/acquisition.hpp>
#include <semigrid/apps/c/detail/call.hpp>
#include <semigrid/io/matrices/visualization_file.hpp>
#include <semigrid/primitives/containers/csr_graph.hpp>
#include <semigrid/primitives/indexing.hpp>

namespace semigrid {
namespace {

using detail::require;
using detail::require_same;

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

void with_source(const Communicator& comm, const semigrid_csr* matrix, const std::function<void(EntrySource&)>& work) {
    with_rows(comm, matrix, [&]<class I>(const CsrRows<I>& rows) {
        CsrSource<I> source(comm, rows);
        work(source);
    });
}

bool is_permutation(std::span<const Index> order) {
    std::vector<bool> seen(order.size());
    for (const Index index : order) {
        if (index < 0 || index >= std::ssize(order) || seen[index]) return false;
        seen[index] = true;
    }
    return true;
}

/// Nothing if the promise has proved false: a search then meets other vertices from each start.
std::optional<Ordering> rcm_as_promised(const Graph& graph) {
    std::optional<Ordering> ordering;
    const bool failed = failure_of([&] { ordering = rcm(graph); }).has_value();
    if (failed || !is_permutation(ordering->permutation.local())) ordering.reset();
    return ordering;
}

Ordering order_by(int method, const Graph& graph) {
    if (method == SEMIGRID_RCM) return rcm(graph);
    return best_ordering(graph, method == SEMIGRID_BEST_PROFILE ? Objective::profile : Objective::bandwidth);
}

void measure(const Graph& graph, const Ordering& ordering, semigrid_figures* figures) {
    if (!graph.grid().team().all_reduce<Or>(figures != nullptr)) return;
    const Envelope before = envelope(graph);
    const Envelope after = envelope(graph, ordering.permutation);
    if (figures != nullptr)
        *figures = {before.bandwidth, after.bandwidth, before.profile, after.profile, ordering.components};
}

template <class I>
Ordering order_rows(const Communicator& comm, const CsrRows<I>& rows, int flags, semigrid_figures* figures) {
    const int method = flags & ~SEMIGRID_SYMMETRIC;
    if (method < SEMIGRID_RCM || method > SEMIGRID_BEST_PROFILE) throw Error(fmt::format("{} is no method", flags));
    const Grid grid = Grid::rectangular(comm, comm.broadcast(rows.columns));
    // Anywhere else, the test of symmetry is too small a part of the work to be worth leaving out.
    if (flags == (SEMIGRID_RCM | SEMIGRID_SYMMETRIC) && comm.size() == 1 && figures == nullptr) {
        if (auto ordering = rcm_as_promised(graph_from_csr(grid, rows, CsrPromise::symmetric_pattern)))
            return std::move(*ordering);
    }
    const Graph graph = graph_from_csr(grid, rows);
    Ordering ordering = order_by(method, graph);
    measure(graph, ordering, figures);
    return ordering;
}

void order(const Communicator& comm, const semigrid_csr* matrix, int flags, void* permutation,
           semigrid_figures* figures) {
    with_rows(comm, matrix, [&]<class I>(const CsrRows<I>& rows) {
        require_same(comm, flags, "method");
        require(comm, permutation != nullptr || rows.rows == 0, "the permutation is NULL");
        require(comm, comm.all_reduce<Plus>(rows.rows) - 1 + rows.base <= std::numeric_limits<I>::max(),
                "the rows are too many for indices of 4 bytes");
        const Ordering ordering = order_rows(comm, rows, flags, figures);
        const auto write = [&](std::span<const Index> olds) {
            std::ranges::transform(olds, static_cast<I*>(permutation),
                                   [base = rows.base](Index old) { return static_cast<I>(old + base); });
        };
        if (comm.size() == 1) return write(ordering.permutation.local());
        write(gather_range(ordering.permutation, comm.sum_before(rows.rows), rows.rows));
    });
}

VisualizationMatrix acquire_as(EntrySource& source, const char* function, Resolution resolution) {
    const Communicator& comm = source.communicator();
    const std::string name = function != nullptr ? function : "density";
    require_same(comm, name, "function");
    require_same(comm, std::array{resolution.rows, resolution.columns}, "size of B");
    return acquire(source, resolution, VisualFunction(name));
}

void acquire_into(const Communicator& comm, const semigrid_csr* matrix, const char* function, Resolution size,
                  float* b) {
    with_source(comm, matrix, [&](EntrySource& source) {
        const bool receives = comm.rank() == 0;
        const Shape shape = source.shape();
        require(comm, b != nullptr || !receives, "rank 0's b is NULL");
        require(comm, size.rows >= 1 && size.rows <= shape.rows && size.columns >= 1 && size.columns <= shape.columns,
                "B must have from 1 to as many rows and columns as the matrix");
        const VisualizationMatrix found = acquire_as(source, function, size);
        if (receives) std::fill_n(b, size.rows * size.columns, 0.0F);
        in_turn_on_rank_0<Indexed<float>>(found.comm, found.nonzeros, [&, keys = found.tiling()](auto nonzeros) {
            for (const auto& [value, key] : nonzeros) b[keys.row(key) * size.columns + keys.column(key)] = value;
        });
    });
}

void write_vismat(const Communicator& comm, const semigrid_csr* matrix, const char* function, Index b_rows,
                  const char* path) {
    with_source(comm, matrix, [&](EntrySource& source) {
        require(comm, path != nullptr && b_rows >= 0, "a path is needed, and b_rows of 0 or more");
        OutputFile file(comm, path);
        const Shape shape = source.shape();
        const Resolution resolution = b_rows == 0 ? Resolution::standard(shape.rows, shape.columns)
                                                  : Resolution::with_rows(shape.rows, shape.columns, b_rows);
        write_visualization_file(acquire_as(source, function, resolution), file);
        file.commit();
    });
}

}  // namespace
}  // namespace semigrid

using namespace semigrid;
using detail::callers_communicator;
using detail::status_of;

int semigrid_order(MPI_Comm comm, const semigrid_csr* matrix, int method, void* permutation,
                   semigrid_figures* figures) {
    return status_of([&] { order(callers_communicator(comm), matrix, method, permutation, figures); });
}

int semigrid_order_serial(const semigrid_csr* matrix, int method, void* permutation, semigrid_figures* figures) {
    return status_of([&] { order(Communicator::without_mpi(), matrix, method, permutation, figures); });
}

int semigrid_acquire(MPI_Comm comm, const semigrid_csr* matrix, const char* function, int64_t b_rows, int64_t b_columns,
                     float* b) {
    return status_of([&] { acquire_into(callers_communicator(comm), matrix, function, {b_rows, b_columns}, b); });
}

int semigrid_acquire_serial(const semigrid_csr* matrix, const char* function, int64_t b_rows, int64_t b_columns,
                            float* b) {
    return status_of([&] { acquire_into(Communicator::without_mpi(), matrix, function, {b_rows, b_columns}, b); });
}

int semigrid_write_vismat(MPI_Comm comm, const semigrid_csr* matrix, const char* function, int64_t b_rows,
                          const char* path) {
    return status_of([&] { write_vismat(callers_communicator(comm), matrix, function, b_rows, path); });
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
