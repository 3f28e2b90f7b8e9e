// Each rank sends a kilobyte to the rank half way round, and says which core it may run on.
#define _GNU_SOURCE
#include <mpi.h>
#include <sched.h>
#include <stdio.h>

int main(int argc, char** argv) {
    char data[1000] = {0};
    int rank = 0;
    int size = 0;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    const int partner = (rank + size / 2) % size;
    MPI_Sendrecv_replace(data, sizeof(data), MPI_CHAR, partner, 0, partner, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    printf("%d %d\n", rank, sched_getcpu());
    return MPI_Finalize();
}
