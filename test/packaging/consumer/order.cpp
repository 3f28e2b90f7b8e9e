// usage: order MATRIX PERMUTATION
#include <semigrid/algorithms/ordering/rcm.hpp>
#include <semigrid/io/matrices/open_matrix.hpp>
#include <semigrid/io/matrices/permutation_file.hpp>

int main(int argc, char** argv) {
    int provided = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
    if (argc == 3) {
        const semigrid::Grid grid(MPI_COMM_WORLD);
        const semigrid::Graph graph(grid, *semigrid::open_matrix(grid.world(), argv[1]));
        semigrid::OutputFile file(grid.world(), argv[2]);
        write_permutation(rcm(graph).permutation, file);
        file.commit();
    }
    return MPI_Finalize();
}
