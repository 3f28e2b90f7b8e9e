#include <semigrid/apps/c/detail/csr.hpp>
#include <semigrid/primitives/parallel/exchange.hpp>

namespace semigrid {
namespace {

using detail::require;

void acquire_into(const Communicator& comm, const semigrid_csr* matrix, const char* function, Resolution size,
                  float* b) {
    detail::with_source(comm, matrix, [&](EntrySource& source) {
        const bool receives = comm.rank() == 0;
        const Shape shape = source.shape();
        require(comm, b != nullptr || !receives, "rank 0's b is NULL");
        require(comm, size.rows >= 1 && size.rows <= shape.rows && size.columns >= 1 && size.columns <= shape.columns,
                "B must have from 1 to as many rows and columns as the matrix");
        const VisualizationMatrix found = detail::acquire_as(source, function, size);
        if (receives) std::fill_n(b, size.rows * size.columns, 0.0F);
        in_turn_on_rank_0<Indexed<float>>(found.comm, found.nonzeros, [&, keys = found.tiling()](auto nonzeros) {
            for (const auto& [value, key] : nonzeros) b[keys.row(key) * size.columns + keys.column(key)] = value;
        });
    });
}

}  // namespace
}  // namespace semigrid

using namespace semigrid;
using detail::callers_communicator;
using detail::status_of;

int semigrid_acquire(MPI_Comm comm, const semigrid_csr* matrix, const char* function, int64_t b_rows, int64_t b_columns,
                     float* b) {
    return status_of([&] { acquire_into(callers_communicator(comm), matrix, function, {b_rows, b_columns}, b); });
}

int semigrid_acquire_serial(const semigrid_csr* matrix, const char* function, int64_t b_rows, int64_t b_columns,
                            float* b) {
    return status_of([&] { acquire_into(Communicator::without_mpi(), matrix, function, {b_rows, b_columns}, b); });
}

int semigrid_acquire_f(MPI_Fint comm, const semigrid_csr* matrix, const char* function, int64_t b_rows,
                       int64_t b_columns, float* b) {
    return semigrid_acquire(detail::from_fortran(comm), matrix, function, b_rows, b_columns, b);
}
