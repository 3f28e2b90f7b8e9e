#include <semigrid/primitives/parallel/grid.hpp>

#include <cmath>

#include <semigrid/primitives/detail/combblas_headers.hpp>

namespace semigrid {

Grid::Grid(const Communicator& world) {
    const int side = static_cast<int>(std::sqrt(world.size() + 0.5));
    const bool member = world.rank() < side * side;
    const Communicator members = side * side == world.size() ? world : world.split(member ? 0 : 1);
    std::shared_ptr<combblas::CommGrid> grid;
    if (member) {
        // Its destructor frees communicators, which is fatal once MPI has ended.
        grid.reset(new combblas::CommGrid(members.mpi(), side, side), [](combblas::CommGrid* owned) {
            if (!mpi_is_finalized()) delete owned;
        });
    }
    state_ = std::make_shared<State>(State{world, members, grid, side});
}

Grid::Grid(const std::shared_ptr<combblas::CommGrid>& grid) {
    if (grid->GetGridRows() != grid->GetGridCols()) {
        throw Error("the CombBLAS grid is " + std::to_string(grid->GetGridRows()) + " x " +
                    std::to_string(grid->GetGridCols()) + ", and it must be square");
    }
    const Communicator world(grid->GetWorld());
    state_ = std::make_shared<State>(State{world, world, grid, grid->GetGridRows()});
}

bool Grid::operator==(const Grid& other) const {
    if (state_ == other.state_) return true;
    int relation = MPI_UNEQUAL;
    MPI_Comm_compare(world().mpi(), other.world().mpi(), &relation);
    return relation == MPI_IDENT || relation == MPI_CONGRUENT;
}

void Grid::run_on_members(const std::function<void()>& work) const {
    if (!has_onlookers()) return work();
    std::optional<std::string> failure;
    if (is_member()) {
        state_->members_only = true;
        try {
            if (size() == 1) {
                failure = failure_of(work);
            } else {
                work();
            }
        } catch (const Error& error) {
            failure = error.what();
        }
        state_->members_only = false;
    }
    world().sleeping_barrier();
    if (const auto message = world().first_message(failure)) throw Error(*message);
}

}  // namespace semigrid
