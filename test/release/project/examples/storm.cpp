// usage: mpirun -np 4 example_storm [FOLDER [STEPS [TARGET_SECONDS]]]
// A simulation with in situ visualization added.
#include <cstdio>
#include <string>

#include <semigrid/algorithms/insitu/pipeline.hpp>
#include <semigrid/algorithms/insitu/renderers.hpp>
#include <semigrid/io/fields/step_files.hpp>

#include "storm.hpp"

void simulate(const std::string& folder, int steps, double target, bool prints) {
    Storm storm(MPI_COMM_WORLD, 256, 64);

    using namespace semigrid::insitu;
    const Box mine{{0, storm.y_begin, 0}, {storm.nx, storm.y_end, storm.nz}};
    Pipeline pipeline(MPI_COMM_WORLD, {storm.nx, storm.ny, storm.nz}, mine, {.target_seconds = target});
    const auto surface = isosurface(30, png_frames(folder, "reflectivity (dBZ)"));
    for (int k = 0; k < steps; ++k) {
        storm.advance();
        const Step step =
            pipeline.step(FieldView<float>{storm.first(), mine, storm.y_stride(), storm.z_stride()}, *surface);
        if (prints)
            std::printf("step %d: %.3f s, %.1f%% reduced%s\n", k, step.seconds.total, step.percent,
                        step.out_of_reach ? ", and the target is out of reach" : "");
    }
}

int main(int argc, char** argv) {
    int provided = 0;
    int rank = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    try {
        simulate(argc > 1 ? argv[1] : "storm", argc > 2 ? std::stoi(argv[2]) : 60,
                 argc > 3 ? std::stod(argv[3]) : 0.035, rank == 0);
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        MPI_Abort(MPI_COMM_WORLD, 1);
    }
    MPI_Finalize();
}
