// The parts of Grid that call CombBLAS's compiled library.
#include <semigrid/primitives/detail/combblas_headers.hpp>
#include <semigrid/primitives/detail/messages/mpi_status.hpp>
#include <semigrid/primitives/parallel/grid.hpp>

namespace semigrid {
namespace {

/// CombBLAS reads no status of MPI's. Where MPI would return a failure, this first tries whether there are enough
/// communicators to be had, and then makes any failure within CombBLAS end the job.
Communicator safe_for_combblas(const Communicator& members) {
    MPI_Errhandler handler = MPI_ERRHANDLER_NULL;
    detail::check_mpi(MPI_Comm_get_errhandler(members.mpi(), &handler));
    const bool is_fatal = handler == MPI_ERRORS_ARE_FATAL;
    MPI_Errhandler_free(&handler);
    if (is_fatal) return members;

    Communicator copy(members.mpi());
    constexpr int taken_by_combblas = 4;
    std::vector<Communicator> trial;
    while (std::ssize(trial) < taken_by_combblas) trial.emplace_back(members.mpi());
    detail::check_mpi(MPI_Comm_set_errhandler(copy.mpi(), MPI_ERRORS_ARE_FATAL));
    return copy;
}

}  // namespace

std::shared_ptr<combblas::CommGrid> detail::combblas_grid_of(const Communicator& members, int side) {
    const Communicator safe = safe_for_combblas(members);
    // Its destructor frees communicators, which is fatal once MPI has ended. It owns nothing else.
    return {new combblas::CommGrid(safe.mpi(), side, side),
            [](combblas::CommGrid* owned) { mpi_is_finalized() ? ::operator delete(owned) : delete owned; }};
}

Grid::Grid(const std::shared_ptr<combblas::CommGrid>& grid) {
    if (grid->GetGridRows() != grid->GetGridCols()) {
        throw Error("the CombBLAS grid is " + std::to_string(grid->GetGridRows()) + " x " +
                    std::to_string(grid->GetGridCols()) + ", and it must be square");
    }
    const Communicator world(grid->GetWorld());
    state_ = std::make_shared<State>(State{world, world, grid, {grid->GetGridRows(), grid->GetGridCols()}});
}

}  // namespace semigrid
