#include <semigrid/primitives/parallel/grid.hpp>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <thread>

#include <semigrid/primitives/detail/combblas_headers.hpp>

namespace semigrid {
namespace {

constexpr int wake_tag = 3;

/// MPI's waits spin, which would take cores from the members.
void sleep_until_woken(const Communicator& world) {
    using namespace std::chrono_literals;
    int woken = 0;
    for (auto pause = 20us;; pause = std::min(2 * pause, 500us)) {
        MPI_Iprobe(0, wake_tag, world.mpi(), &woken, MPI_STATUS_IGNORE);
        if (woken != 0) break;
        std::this_thread::sleep_for(pause);
    }
    MPI_Recv(nullptr, 0, MPI_BYTE, 0, wake_tag, world.mpi(), MPI_STATUS_IGNORE);
}

}  // namespace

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
        state_->members.barrier();
        state_->members_only = false;
        for (int idle = size(); rank() == 0 && idle < world().size(); ++idle) {
            MPI_Send(nullptr, 0, MPI_BYTE, idle, wake_tag, world().mpi());
        }
    } else {
        sleep_until_woken(world());
    }
    if (const auto message = world().first_message(failure)) throw Error(*message);
}

}  // namespace semigrid
