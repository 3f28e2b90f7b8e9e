#include <semigrid/apps/c/detail/csr.hpp>
#include <semigrid/io/matrices/visualization_file.hpp>

namespace semigrid {
namespace {

void write_vismat(const Communicator& comm, const semigrid_csr* matrix, const char* function, Index b_rows,
                  const char* path) {
    detail::with_source(comm, matrix, [&](EntrySource& source) {
        detail::require(comm, path != nullptr && b_rows >= 0, "a path is needed, and b_rows of 0 or more");
        OutputFile file(comm, path);
        const Shape shape = source.shape();
        const Resolution resolution = b_rows == 0 ? Resolution::standard(shape.rows, shape.columns)
                                                  : Resolution::with_rows(shape.rows, shape.columns, b_rows);
        write_visualization_file(detail::acquire_as(source, function, resolution), file);
        file.commit();
    });
}

}  // namespace
}  // namespace semigrid

using namespace semigrid;
using detail::callers_communicator;
using detail::status_of;

int semigrid_write_vismat(MPI_Comm comm, const semigrid_csr* matrix, const char* function, int64_t b_rows,
                          const char* path) {
    return status_of([&] { write_vismat(callers_communicator(comm), matrix, function, b_rows, path); });
}

int semigrid_write_vismat_f(MPI_Fint comm, const semigrid_csr* matrix, const char* function, int64_t b_rows,
                            const char* path) {
    return semigrid_write_vismat(detail::from_fortran(comm), matrix, function, b_rows, path);
}
