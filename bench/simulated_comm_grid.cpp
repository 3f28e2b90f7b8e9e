// The one function of CombBLAS's library that semigrid calls, for the simulated build, which cannot link that library.
#include <mpi.h>

#include <memory>  // which the header below needs, and does not include

#include <CombBLAS/CommGrid.h>

// NOLINTBEGIN(readability-*): the names are CombBLAS's
combblas::CommGrid::CommGrid(MPI_Comm world, int nrowproc, int ncolproc) : grrows(nrowproc), grcols(ncolproc) {
    MPI_Comm_dup(world, &commWorld);
    MPI_Comm_rank(commWorld, &myrank);
    myprocrow = myrank / grcols;
    myproccol = myrank % grcols;
    MPI_Comm_split(commWorld, myprocrow, myrank, &rowWorld);
    MPI_Comm_split(commWorld, myproccol, myrank, &colWorld);
    MPI_Comm_split(commWorld, myprocrow == myproccol ? 0 : MPI_UNDEFINED, myrank, &diagWorld);
}
// NOLINTEND(readability-*)
