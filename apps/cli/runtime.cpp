#include <semigrid/apps/cli/runtime.hpp>

#include <mpi.h>
#include <omp.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <string_view>

#include <semigrid/io/output_file.hpp>
#include <semigrid/primitives/parallel/machine.hpp>

namespace semigrid::app {
namespace {

[[maybe_unused]] bool any_variable_starts_with(std::string_view prefix) {
    for (char** variable = environ; *variable != nullptr; ++variable) {
        if (std::string_view(*variable).starts_with(prefix)) return true;
    }
    return false;
}

/// Open MPI spends longer probing for networks, and starting a daemon for a lone process, than most matrices take to
/// order. A job on one node needs neither. The user's own settings stand.
void shorten_open_mpi_start() {
#ifdef OPEN_MPI
    const char* const ranks = std::getenv("OMPI_COMM_WORLD_SIZE");
    const char* const ranks_here = std::getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
    const bool alone = ranks == nullptr && !any_variable_starts_with("PMI") && !any_variable_starts_with("SLURM_STEP");
    if (!alone && (ranks == nullptr || ranks_here == nullptr || std::string_view(ranks) != ranks_here)) return;
    if (alone) setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    if (any_variable_starts_with("OMPI_MCA_pml") || any_variable_starts_with("OMPI_MCA_mtl") ||
        any_variable_starts_with("OMPI_MCA_btl="))
        return;
    setenv("OMPI_MCA_pml", "ob1", 0);
    if (alone) setenv("OMPI_MCA_btl", "self", 0);
#endif
}

extern "C" void end_on_signal(int number) {
    remove_partial_files();
    std::signal(number, SIG_DFL);
    std::raise(number);
}

}  // namespace

Runtime::Runtime() {
    shorten_open_mpi_start();
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    const int threads = fair_thread_count(MPI_COMM_WORLD);
    if (const char* const chosen = std::getenv("OMP_NUM_THREADS"); chosen == nullptr || *chosen == '\0')
        omp_set_num_threads(threads);
    for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGPIPE}) {
        if (std::signal(number, end_on_signal) == SIG_IGN) std::signal(number, SIG_IGN);  // as under nohup
    }
    std::signal(SIGXFSZ, SIG_IGN);  // a write past the limit then fails with a message
}

Runtime::~Runtime() { MPI_Finalize(); }

}  // namespace semigrid::app
