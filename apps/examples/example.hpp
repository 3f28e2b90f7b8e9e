// What the examples share: `mpirun -np 4 example_NAME MATRIX` prints a line "index value" for each row, from 0.
// With --json last, it prints what the algorithm has cost instead, for semigrid-scaling.
#pragma once

#include <iomanip>
#include <iostream>

#include <semigrid/io/matrices/open_matrix.hpp>
#include <semigrid/primitives/primitives.hpp>

/// Calls algorithm(build(grid, source)), which gives a dense vector.
template <class Build, class Algorithm>
int run_example(int argc, char** argv, Build build, Algorithm algorithm) {
    using namespace semigrid;
    int provided = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
    try {
        const Grid grid(MPI_COMM_WORLD);
        const auto source = open_matrix(grid.world(), argc > 1 ? argv[1] : "path:8");
        require_square(*source);
        const auto input = build(grid, *source);
        if (std::string_view(argv[argc - 1]) == "--json") {
            const Measurement cost = measure(grid.world(), [&] { algorithm(input); });
            if (grid.rank() == 0) std::cout << cost.json();
        } else {
            const auto values = replicate(algorithm(input));
            for (std::size_t k = 0; k < values.size() && grid.rank() == 0; ++k)
                std::cout << k << ' ' << std::setprecision(15) << values[k] << '\n';
        }
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        MPI_Abort(MPI_COMM_WORLD, 1);
    }
    return MPI_Finalize();
}

/// The same on the matrix's graph, for which the library chooses the grid.
template <class Algorithm>
int run_example(int argc, char** argv, Algorithm algorithm) {
    using namespace semigrid;
    return run_example(
        argc, argv, [](const Grid&, EntrySource& source) { return Graph(source); }, algorithm);
}
