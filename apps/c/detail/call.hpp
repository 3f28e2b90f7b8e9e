// What every call of the C interface does around its work: checks that hold on all ranks, and a status for a throw.
#pragma once

#include <functional>
#include <string>

#include <semigrid/primitives/parallel/communicator.hpp>

namespace semigrid::detail {

/// Runs `work` and gives its semigrid_status. The message of what it throws is kept for semigrid_last_error.
int status_of(const std::function<void()>& work) noexcept;

/// Throws an Error if MPI is not running or the communicator is null.
Communicator callers_communicator(MPI_Comm comm);

/// Null if MPI is not running.
MPI_Comm from_fortran(MPI_Fint comm);

/// Collective. Throws on all ranks unless `condition` holds on all.
void require(const Communicator& comm, bool condition, const std::string& message);

/// Collective. Throws on all ranks unless all gave the same value.
template <class T>
void require_same(const Communicator& comm, const T& value, const std::string& name) {
    require(comm, comm.broadcast(value) == value, "the ranks must all give the same " + name);
}

}  // namespace semigrid::detail
