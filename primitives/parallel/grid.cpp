#include <semigrid/primitives/parallel/grid.hpp>

#include <algorithm>
#include <cmath>

#include <semigrid/primitives/detail/combblas_headers.hpp>

namespace semigrid {

GridShape GridShape::largest_square(int ranks) {
    const int side = static_cast<int>(std::sqrt(ranks + 0.5));
    return {side, side};
}

GridShape GridShape::best_for(int ranks, Index longest) {
    constexpr int short_row = 8;
    constexpr int greatest_aspect = 4;
    for (int used = ranks;; --used) {
        int rows = largest_square(used).rows;
        while (used % rows != 0) --rows;
        const int columns = used / rows;
        if (columns > std::max(short_row, greatest_aspect * rows)) continue;
        const bool blocks_fit = longest / rows + rows < std::numeric_limits<Slot>::max();
        return blocks_fit ? GridShape{rows, columns} : largest_square(ranks);
    }
}

Grid::Grid(const Communicator& world, GridShape shape) {
    if (shape.rows < 1 || shape.columns < 1 || Index{shape.rows} * shape.columns > world.size()) {
        throw Error("a grid of " + std::to_string(shape.rows) + " x " + std::to_string(shape.columns) +
                    " cannot be made of " + std::to_string(world.size()) + " ranks");
    }
    const int size = shape.rows * shape.columns;
    const bool member = world.rank() < size;
    const Communicator members = size == world.size() ? world : world.split(member ? 0 : 1);
    std::shared_ptr<combblas::CommGrid> grid;
    if (member && shape.rows == shape.columns && world.has_mpi()) {
        // Its destructor frees communicators, which is fatal once MPI has ended.
        grid.reset(new combblas::CommGrid(members.mpi(), shape.rows, shape.columns), [](combblas::CommGrid* owned) {
            if (!mpi_is_finalized()) delete owned;
        });
    }
    state_ = std::make_shared<State>(State{world, members, grid, shape});
}

Grid::Grid(const std::shared_ptr<combblas::CommGrid>& grid) {
    if (grid->GetGridRows() != grid->GetGridCols()) {
        throw Error("the CombBLAS grid is " + std::to_string(grid->GetGridRows()) + " x " +
                    std::to_string(grid->GetGridCols()) + ", and it must be square");
    }
    const Communicator world(grid->GetWorld());
    state_ = std::make_shared<State>(State{world, world, grid, {grid->GetGridRows(), grid->GetGridCols()}});
}

bool Grid::operator==(const Grid& other) const {
    return state_ == other.state_ || (shape() == other.shape() && world() == other.world());
}

void Grid::run_on_members(const std::function<void()>& work) const {
    if (!has_idle_ranks()) return work();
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
