// usage: network_halo SIDE FACE_BYTES STEPS FLOPS [PROFILE]
// A halo exchange on a periodic SIDE^3 grid of ranks, for SimGrid's SMPI. Each step computes for FLOPS, and then trades
// a face with each of six neighbours. It prints the simulated seconds, and may write who sent how much to whom.
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

enum { faces = 6 };

static int neighbour(int rank, int side, int face) {
    const int stride = face / 2 == 0 ? side * side : face / 2 == 1 ? side : 1;
    const int at = rank / stride % side;
    const int step = face % 2 == 0 ? 1 : side - 1;
    return rank + ((at + step) % side - at) * stride;
}

static void write_profile(const char* path, int side, long long bytes) {
    FILE* const file = fopen(path, "w");
    if (file == NULL) MPI_Abort(MPI_COMM_WORLD, 1);
    for (int rank = 0; rank < side * side * side; ++rank) {
        for (int face = 0; face < faces; ++face)
            fprintf(file, "%d %d %lld\n", rank, neighbour(rank, side, face), bytes);
    }
    fclose(file);
}

int main(int argc, char** argv) {
    int rank = 0;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    if (argc < 5) MPI_Abort(MPI_COMM_WORLD, 2);
    const int side = atoi(argv[1]);
    const int bytes = atoi(argv[2]);
    const int steps = atoi(argv[3]);
    char* const halo = SMPI_SHARED_MALLOC((size_t)2 * faces * bytes);  // the simulator need not copy it

    MPI_Barrier(MPI_COMM_WORLD);
    const double started = MPI_Wtime();
    for (int step = 0; step < steps; ++step) {
        MPI_Request requests[2 * faces];
        smpi_execute_flops(atof(argv[4]));
        for (int face = 0; face < faces; ++face) {
            const int other = neighbour(rank, side, face);
            char* const sent = halo + (size_t)2 * face * bytes;
            MPI_Irecv(sent + bytes, bytes, MPI_BYTE, other, face ^ 1, MPI_COMM_WORLD, &requests[face]);
            MPI_Isend(sent, bytes, MPI_BYTE, other, face, MPI_COMM_WORLD, &requests[faces + face]);
        }
        MPI_Waitall(2 * faces, requests, MPI_STATUSES_IGNORE);
    }
    const double mine = MPI_Wtime() - started;
    double slowest = 0;
    MPI_Reduce(&mine, &slowest, 1, MPI_DOUBLE, MPI_MAX, 0, MPI_COMM_WORLD);

    if (rank == 0) printf("{\"simulated_seconds\": %.9f}\n", slowest);
    if (rank == 0 && argc > 5) write_profile(argv[5], side, (long long)steps * bytes);
    SMPI_SHARED_FREE(halo);
    return MPI_Finalize();
}
