/* usage: draw FOLDER. Draws a small sea through the C interface, in slabs of y with one ghost cell all round. */
#include <math.h>
#include <semigrid/semigrid_insitu.h>
#include <stdio.h>

enum { NX = 7, NY = 6, NZ = 5 };

static void check(int status) {
    if (status == SEMIGRID_OK) return;
    fprintf(stderr, "%s\n", semigrid_last_error());
    MPI_Abort(MPI_COMM_WORLD, 1);
}

int main(int argc, char** argv) {
    int rank = 0;
    int ranks = 1;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    const int64_t points[3] = {NX, NY, NZ};
    const int64_t first[3] = {0, NY * rank / ranks, 0};
    const int64_t count[3] = {NX, NY * (rank + 1) / ranks - first[1], NZ};
    const double depths[NZ] = {0, 10, 30, 70, 150};
    const double metres[NX] = {0, 20, 40, 60, 80, 100, 120};
    static float heat[(NZ + 2) * (NY + 2) * (NX + 2)];
    static float salt[(NZ + 2) * (NY + 2) * (NX + 2)];
    for (int k = 0; k < NZ; ++k) {
        for (int j = 0; j < count[1]; ++j) {
            for (int i = 0; i < NX; ++i) {
                const int64_t at = ((k + 1) * (count[1] + 2) + j + 1) * (NX + 2) + i + 1;
                heat[at] = (float)(depths[k] + i * (first[1] + j));
                salt[at] = (float)i;
            }
        }
    }

    struct semigrid_pipeline* pipeline = NULL;
    check(semigrid_insitu_create(MPI_COMM_WORLD, points, first, count, argv[1], NULL, &pipeline));
    check(semigrid_insitu_set_axis(pipeline, 0, &(struct semigrid_axis){"x", "m", metres, NX}));
    check(semigrid_insitu_set_axis(pipeline, 1, &(struct semigrid_axis){"y", "m", metres + first[1], count[1]}));
    check(semigrid_insitu_set_axis(pipeline, 2, &(struct semigrid_axis){"depth", "m", depths, NZ, .down = 1}));
    struct semigrid_view view = semigrid_default_view();
    view.iso = (const double[]){50};
    view.iso_count = 1;
    view.second_label = "salt";
    view.palette = "fire";
    view.width = 300;
    view.height = 200;
    check(semigrid_insitu_set_view(pipeline, "heat", &view));
    const struct semigrid_array values = {heat, sizeof(float), {1, 1, 1}, {1, 1, 1}};
    const struct semigrid_array second = {salt, sizeof(float), {1, 1, 1}, {1, 1, 1}};
    check(semigrid_insitu_step(pipeline, "heat", &values, &second, 0, NAN, NULL));
    semigrid_insitu_free(pipeline);
    MPI_Finalize();
    return 0;
}
