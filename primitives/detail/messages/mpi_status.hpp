#pragma once

namespace semigrid::detail {

[[noreturn]] void throw_mpi_failure(int status);

/// A communicator inherits its error handler. Under MPI_ERRORS_RETURN, a failure shows only in the status.
inline void check_mpi(int status) {
    if (status != 0) throw_mpi_failure(status);
}

}  // namespace semigrid::detail
