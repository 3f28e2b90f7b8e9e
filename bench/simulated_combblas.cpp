// What semigrid calls of CombBLAS's compiled library, for the simulated build, which cannot link that library.
#include <mpi.h>

#include <memory>  // which the header below needs, and does not include

#include <CombBLAS/CommGrid.h>

// NOLINTBEGIN(readability-*): the names are CombBLAS's
namespace combblas {

MPIDataTypeCache mpidtc;

template <>
MPI_Datatype MPIType<std::int32_t>() {
    return MPI_INT32_T;
}

template <>
MPI_Datatype MPIType<std::int64_t>() {
    return MPI_INT64_T;
}

CommGrid::CommGrid(MPI_Comm world, int nrowproc, int ncolproc) : grrows(nrowproc), grcols(ncolproc) {
    MPI_Comm_dup(world, &commWorld);
    MPI_Comm_rank(commWorld, &myrank);
    myprocrow = myrank / grcols;
    myproccol = myrank % grcols;
    MPI_Comm_split(commWorld, myprocrow, myrank, &rowWorld);
    MPI_Comm_split(commWorld, myproccol, myrank, &colWorld);
    MPI_Comm_split(commWorld, myprocrow == myproccol ? 0 : MPI_UNDEFINED, myrank, &diagWorld);
}

bool CommGrid::operator==(const CommGrid& rhs) const {
    int relation = MPI_IDENT;
    if (this != &rhs) MPI_Comm_compare(commWorld, rhs.commWorld, &relation);
    return (relation == MPI_IDENT || relation == MPI_CONGRUENT) && grrows == rhs.grrows;
}

}  // namespace combblas
// NOLINTEND(readability-*)
