#pragma once

namespace semigrid::app {

/// Starts MPI, sets the number of threads and the signal handlers, and ends MPI.
class Runtime {
public:
    Runtime();
    Runtime(const Runtime&) = delete;
    Runtime& operator=(const Runtime&) = delete;
    ~Runtime();
};

}  // namespace semigrid::app
