// usage: mpirun -np 4 example_storm [FOLDER [STEPS [TARGET_SECONDS]]]
// A simulation with in situ visualization added.
#include <cstdio>
#include <string>

#include <semigrid/algorithms/insitu/pipeline.hpp>
#include <semigrid/algorithms/insitu/render/renderers.hpp>
#include <semigrid/io/fields/step_files.hpp>

#include "storm.hpp"

std::vector<double> evenly(int points, double spacing) {
    std::vector<double> positions(points);
    for (int k = 0; k < points; ++k) positions[k] = k * spacing;
    return positions;
}

void simulate(const std::string& folder, int steps, double target, bool prints) {
    Storm storm(MPI_COMM_WORLD, 256, 64);

    using namespace semigrid::insitu;
    const Box mine{{0, storm.y_begin, 0}, {storm.nx, storm.y_end, storm.nz}};
    Pipeline pipeline(MPI_COMM_WORLD, {storm.nx, storm.ny, storm.nz}, mine, {.target_seconds = target});
    pipeline.set_coordinates({Coordinate{"east", "km", evenly(storm.nx, 0.5)},
                              Coordinate{"north", "km", evenly(storm.ny, 0.5)},
                              Coordinate{"height", "km", evenly(storm.nz, 0.25)}});
    const auto surface = isosurfaces({30}, frame_files(folder, {.label = "reflectivity (dBZ)"}));
    for (int k = 0; k < steps; ++k) {
        storm.advance();
        const FieldView<float> field{storm.first(), mine, storm.y_stride(), storm.z_stride()};
        const Step step = pipeline.step(field, *surface, {.step = k, .time = 30.0 * k, .time_units = "s"});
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
