#include <semigrid/apps/c/detail/call.hpp>

#include <semigrid/semigrid.h>

#include <array>
#include <cstdio>

namespace semigrid::detail {
namespace {

thread_local std::array<char, 1024> last_error{};  // no allocation, since memory may be what ran out

int with_message(int status, const char* message) {
    std::snprintf(last_error.data(), last_error.size(), "%s", message);
    return status;
}

bool mpi_is_running() {
    int initialized = 0;
    MPI_Initialized(&initialized);
    return initialized != 0 && !mpi_is_finalized();
}

}  // namespace

int status_of(const std::function<void()>& work) noexcept {
    try {
        work();
        return with_message(SEMIGRID_OK, "");
    } catch (const Error& error) {
        return with_message(SEMIGRID_FAILED, error.what());
    } catch (const std::bad_alloc&) {
        return with_message(SEMIGRID_FAILED_HERE, "out of memory");
    } catch (const std::exception& error) {
        return with_message(SEMIGRID_FAILED_HERE, error.what());
    } catch (...) {
        return with_message(SEMIGRID_FAILED_HERE, "an unknown failure");
    }
}

Communicator callers_communicator(MPI_Comm comm) {
    if (!mpi_is_running() || comm == MPI_COMM_NULL) throw Error("MPI is not running, or the communicator is null");
    return Communicator(comm);
}

MPI_Comm from_fortran(MPI_Fint comm) { return mpi_is_running() ? MPI_Comm_f2c(comm) : MPI_COMM_NULL; }

void require(const Communicator& comm, bool condition, const std::string& message) {
    if (!comm.all_reduce<And>(condition)) throw Error(message);
}

}  // namespace semigrid::detail

const char* semigrid_last_error() { return semigrid::detail::last_error.data(); }
