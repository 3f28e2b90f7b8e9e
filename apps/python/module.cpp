// The Python package's library is the C interface, and this one adaptation.
#include <omp.h>
#include <pthread.h>

namespace {

/// A forked child has only the thread that forked, and GNU OpenMP would wait there for that thread's team for ever. So
/// the team ends before a fork, and parent and child each start another when they need it.
[[gnu::constructor]] void end_threads_before_each_fork() {
    pthread_atfork([] { omp_pause_resource_all(omp_pause_soft); }, nullptr, nullptr);
}

}  // namespace
