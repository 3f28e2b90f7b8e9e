// Every rank runs every test. Tests use CHECK, since a rank that left at a REQUIRE would leave the others waiting.
#define CATCH_CONFIG_RUNNER
#include <mpi.h>

#include <vector>

#include <semigrid/test/support/catch.hpp>

#ifdef __SANITIZE_ADDRESS__
/// Open MPI's plugins stay loaded, so that the leak checker can tell what is theirs.
extern "C" int dlclose(void* /*library*/) { return 0; }
#endif

int main(int argc, char** argv) {  // NOLINT(bugprone-exception-escape)
    int provided = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
    // Catch2 3.9 and later would shuffle the tests, and each rank in its own way.
    std::vector<const char*> arguments(argv, argv + argc);
    arguments.insert(arguments.end(), {"--order", "decl"});
    const int status = Catch::Session().run(static_cast<int>(arguments.size()), arguments.data());
    MPI_Finalize();
    return status == 0 ? 0 : 1;
}
