/* Every released C call, constant and field, on one rank. The matrix is the chain 0 - 2 - 1 - 3, each edge once. */
#include <semigrid/semigrid.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* As they were released. Each conflicts with the header's if that has changed. */
int semigrid_order(MPI_Comm, const struct semigrid_csr*, int, void*, struct semigrid_figures*);
int semigrid_acquire(MPI_Comm, const struct semigrid_csr*, const char*, int64_t, int64_t, float*);
int semigrid_write_vismat(MPI_Comm, const struct semigrid_csr*, const char*, int64_t, const char*);
int semigrid_order_f(MPI_Fint, const struct semigrid_csr*, int, void*, struct semigrid_figures*);
int semigrid_acquire_f(MPI_Fint, const struct semigrid_csr*, const char*, int64_t, int64_t, float*);
int semigrid_write_vismat_f(MPI_Fint, const struct semigrid_csr*, const char*, int64_t, const char*);
const char* semigrid_last_error(void);

#define CHECK(condition) check(condition, #condition)

static void check(int holds, const char* condition) {
    if (holds) return;
    fprintf(stderr, "not so: %s\n%s\n", condition, semigrid_last_error());
    exit(1);
}

int main(int argc, char** argv) {
    int provided = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
    const enum semigrid_status statuses[] = {SEMIGRID_OK, SEMIGRID_FAILED, SEMIGRID_FAILED_HERE};
    const enum semigrid_method methods[] = {SEMIGRID_RCM, SEMIGRID_BEST_BANDWIDTH, SEMIGRID_BEST_PROFILE};
    for (int k = 0; k < 3; ++k) CHECK((int)statuses[k] == k && (int)methods[k] == k);

    const int32_t offsets[] = {0, 2, 3, 4, 5};
    const int32_t indices[] = {0, 2, 3, 1, 3};
    const double values[] = {4, 8, -20, 12, 16};
    const struct semigrid_csr chain = {4, 4, offsets, indices, values, 4, 0};
    CHECK(chain.local_rows == 4 && chain.columns == 4 && chain.index_bytes == 4 && chain.base == 0);
    CHECK(chain.offsets == offsets && chain.indices == indices && chain.values == values);
    const struct semigrid_figures counted = {1, 2, 3, 4, 5};
    CHECK(counted.bandwidth_before == 1 && counted.bandwidth_after == 2 && counted.profile_before == 3);
    CHECK(counted.profile_after == 4 && counted.components == 5);

    int32_t order[4];
    for (int k = 0; k < 3; ++k) {
        struct semigrid_figures figures = counted;
        CHECK(semigrid_order(MPI_COMM_WORLD, &chain, methods[k], order, &figures) == SEMIGRID_OK);
        CHECK(figures.bandwidth_before == 2 && figures.profile_before == 4 && figures.components == 1);
        CHECK(figures.bandwidth_after == 1 && figures.profile_after == 3);
        CHECK(order[0] + order[3] == 3 && order[0] * order[3] == 0);
    }
    float b[4];
    CHECK(semigrid_acquire(MPI_COMM_WORLD, &chain, "real", 2, 2, b) == SEMIGRID_OK);
    CHECK(b[0] == 1 && b[1] == 7 && b[2] == 3 && b[3] == 4);
    CHECK(semigrid_write_vismat(MPI_COMM_WORLD, &chain, "abs", 2, "chain.h5") == SEMIGRID_OK);

    const MPI_Fint handle = MPI_Comm_c2f(MPI_COMM_WORLD);
    CHECK(semigrid_order_f(handle, &chain, SEMIGRID_RCM, order, NULL) == SEMIGRID_OK);
    CHECK(semigrid_acquire_f(handle, &chain, "density", 2, 2, b) == SEMIGRID_OK && b[1] == 0.5F);
    CHECK(semigrid_write_vismat_f(handle, &chain, "cube", 2, "other.h5") == SEMIGRID_FAILED);
    CHECK(strstr(semigrid_last_error(), "cube") != NULL);
    return MPI_Finalize();
}
