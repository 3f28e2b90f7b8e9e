#pragma once

namespace semigrid::app {

/// Starts MPI, sets the number of threads and the signal handlers, and ends MPI.
class Runtime {
public:
    Runtime();
    Runtime(const Runtime&) = delete;
    Runtime& operator=(const Runtime&) = delete;
    ~Runtime();

    /// Whether this rank has one thread where it would have had more, since the MPI library allows no others.
    bool gave_up_threads() const { return gave_up_threads_; }

private:
    bool gave_up_threads_ = false;
};

}  // namespace semigrid::app
