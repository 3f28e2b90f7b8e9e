// The Python package's library is the C interface, and these adaptations.
#include <omp.h>
#include <pthread.h>

#include <csignal>
#include <optional>

#include <semigrid/primitives/parallel/threads.hpp>

namespace {

/// A forked child has only the thread that forked, and GNU OpenMP would wait there for that thread's team for ever. So
/// the team ends before a fork, and parent and child each start another when they need it.
[[gnu::constructor]] void end_threads_before_each_fork() {
    pthread_atfork([] { omp_pause_resource_all(omp_pause_soft); }, nullptr, nullptr);
}

volatile std::sig_atomic_t was_interrupted = 0;
struct sigaction of_python {};
std::optional<semigrid::StopScope> watching;

}  // namespace

/// Python acts on Ctrl-C only once a call returns. Between these two, the signal also makes the main thread's call end.
extern "C" void semigrid_watch_interrupts() {
    sigaction(SIGINT, nullptr, &of_python);
    if (of_python.sa_handler == SIG_DFL || of_python.sa_handler == SIG_IGN || (of_python.sa_flags & SA_SIGINFO) != 0)
        return;
    was_interrupted = 0;
    watching.emplace(&was_interrupted);
    struct sigaction both = of_python;
    both.sa_handler = [](int signal) {
        was_interrupted = 1;
        of_python.sa_handler(signal);
    };
    sigaction(SIGINT, &both, nullptr);
}

extern "C" void semigrid_stop_watching() {
    if (watching) sigaction(SIGINT, &of_python, nullptr);
    watching.reset();
}
