// MPI calls that SimGrid 3.32 gets wrong or runs slowly, for the simulated build.
#include <smpi/smpi.h>
// This one needs the macros of the one above.
#include <simgrid/version.h>

/// SimGrid's own takes 40 simulated ms on 64 ranks, nearly all of it booked as computation, where a split takes 0.05.
/// semigrid sets no attributes or topology on a communicator, so the two give the same.
extern "C" int MPI_Comm_dup(MPI_Comm comm, MPI_Comm* newcomm) { return MPI_Comm_split(comm, 0, 0, newcomm); }

#if SIMGRID_VERSION_MAJOR == 3 && SIMGRID_VERSION_MINOR == 32
/// What MPI_Wait calls once it has stopped the rank's timer. The library exports it, but installs no header for it.
class simgrid::smpi::Request {
public:
    static int wait(MPI_Request* request, MPI_Status* status);
};

/// SimGrid's own tests all the requests again whenever one ends, which slows a large simulation. This ends at the same
/// simulated time. A loop of MPI_Wait would book the starting and stopping of the timer as computation, for each one.
extern "C" int MPI_Waitall(int count, MPI_Request requests[], MPI_Status* statuses) {
    smpi_bench_end();
    int result = MPI_SUCCESS;
    for (int k = 0; k < count && result == MPI_SUCCESS; ++k) {
        if (requests[k] == MPI_REQUEST_NULL) continue;
        result = simgrid::smpi::Request::wait(&requests[k],
                                              statuses == MPI_STATUSES_IGNORE ? MPI_STATUS_IGNORE : &statuses[k]);
    }
    smpi_bench_begin();
    return result;
}
#endif
