#include <semigrid/apps/cli/runtime.hpp>

#include <mpi.h>
#include <omp.h>

#include <csignal>
#include <cstdlib>

#include <semigrid/io/output_file.hpp>
#include <semigrid/primitives/parallel/machine.hpp>

namespace semigrid::app {
namespace {

extern "C" void end_on_signal(int number) {
    remove_partial_files();
    std::signal(number, SIG_DFL);
    std::raise(number);
}

}  // namespace

Runtime::Runtime() {
    std::signal(SIGXFSZ, SIG_IGN);  // a write past the limit, by MPI as it starts too, then fails with a message
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    const int threads = fair_thread_count(MPI_COMM_WORLD);
    if (const char* const chosen = std::getenv("OMP_NUM_THREADS"); chosen == nullptr || *chosen == '\0')
        omp_set_num_threads(threads);
    if (provided < MPI_THREAD_FUNNELED) {
        gave_up_threads_ = omp_get_max_threads() > 1;
        omp_set_num_threads(1);
    }
    // A scheduler sends the last three before a job's time is up.
    for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGPIPE, SIGQUIT, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU}) {
        if (std::signal(number, end_on_signal) == SIG_IGN) std::signal(number, SIG_IGN);  // as under nohup
    }
}

Runtime::~Runtime() { MPI_Finalize(); }

}  // namespace semigrid::app
