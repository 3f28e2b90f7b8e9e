// Every rank runs every test. Tests use CHECK, since a rank that left at a REQUIRE would leave the others waiting.
#define CATCH_CONFIG_RUNNER
#include <mpi.h>

#include <semigrid/test/support/catch.hpp>

int main(int argc, char** argv) {  // NOLINT(bugprone-exception-escape)
    int provided = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
    const int status = Catch::Session().run(argc, argv);
    MPI_Finalize();
    return status == 0 ? 0 : 1;
}
