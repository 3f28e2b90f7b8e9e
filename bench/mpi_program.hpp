// What the benchmarks that run on MPI share.
#pragma once

#include <iostream>
#include <string>
#include <vector>

#include <semigrid/primitives/parallel/measurement.hpp>
#include <semigrid/primitives/primitives.hpp>

using Arguments = std::vector<std::string>;

/// Calls work(world, arguments), if there are at least `needed` arguments.
template <class Work>
int run_program(int argc, char** argv, int needed, const std::string& usage, Work work) {
    int provided = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
    try {
        if (argc <= needed) throw semigrid::Error("usage: " + usage);
        work(semigrid::Communicator(MPI_COMM_WORLD), Arguments(argv + 1, argv + argc));
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        MPI_Abort(MPI_COMM_WORLD, 1);
    }
    return MPI_Finalize();
}
