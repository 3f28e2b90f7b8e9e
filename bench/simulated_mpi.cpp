// An MPI call that SimGrid 3.32 times wrongly, for the simulated build.
#include <mpi.h>

/// SimGrid's own takes 40 simulated ms on 64 ranks, nearly all of it booked as computation, where a split takes 0.05.
/// semigrid sets no attributes or topology on a communicator, so the two give the same.
extern "C" int MPI_Comm_dup(MPI_Comm comm, MPI_Comm* newcomm) { return MPI_Comm_split(comm, 0, 0, newcomm); }
