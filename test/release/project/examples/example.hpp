// What the examples share: `mpirun -np 4 example_NAME MATRIX` prints a line "index value" for each row, from 0.
#pragma once

#include <iomanip>
#include <iostream>

#include <semigrid/io/open_matrix.hpp>
#include <semigrid/primitives/primitives.hpp>

/// Calls algorithm(grid, source), and prints the dense vector that it gives.
template <class Algorithm>
int run_example(int argc, char** argv, Algorithm algorithm) {
    int provided = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
    try {
        const semigrid::Grid grid(MPI_COMM_WORLD);
        const auto source = semigrid::open_matrix(grid.world(), argc > 1 ? argv[1] : "path:8");
        semigrid::require_square(*source);
        const auto values = replicate(algorithm(grid, *source));
        for (std::size_t k = 0; k < values.size() && grid.rank() == 0; ++k)
            std::cout << k << ' ' << std::setprecision(15) << values[k] << '\n';
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        MPI_Abort(MPI_COMM_WORLD, 1);
    }
    return MPI_Finalize();
}
