#include <semigrid/primitives/parallel/grid.hpp>

#include <algorithm>
#include <cmath>

#include <semigrid/primitives/parallel/exchange.hpp>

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
    const bool suits_combblas = member && shape.rows == shape.columns && world.has_mpi();
    const auto grid = suits_combblas ? detail::combblas_grid_of(members, shape.rows) : nullptr;
    state_ = std::make_shared<State>(State{world, members, grid, shape});
}

bool Grid::operator==(const Grid& other) const {
    return state_ == other.state_ || (shape() == other.shape() && world() == other.world());
}

// A member that fails waits for nobody, since the other members may be waiting for it.
void Grid::run_on_members(const std::function<void()>& work, std::span<std::byte> result) const {
    if (!has_idle_ranks()) return work();
    if (!is_member()) {
        const int member = rank() % size();
        world().sleep_until_woken_by(member);
        const Parcels<char> outcome = exchange_with<char>(world(), {}, std::array{member, member});
        if (!outcome[0].empty()) throw Error(outcome[0].data());
        std::ranges::copy(std::as_bytes(outcome[1]), result.begin());
        return;
    }
    std::exception_ptr thrown;
    state_->members_only = true;
    try {
        work();
    } catch (...) {
        thrown = std::current_exception();
    }
    state_->members_only = false;

    const std::string failure = thrown ? failure_of([&] { std::rethrow_exception(thrown); }).value_or("") + '\0' : "";
    std::vector<Outgoing> outcomes;
    for (int idle = rank() + size(); idle < world().size(); idle += size()) {
        world().wake(idle);
        outcomes.insert(outcomes.end(), {{idle, std::as_bytes(std::span(failure))}, {idle, result}});
    }
    exchange_with<char>(world(), outcomes, {});
    if (thrown && size() == 1) throw Error(failure.data());
    if (thrown) std::rethrow_exception(thrown);
}

}  // namespace semigrid
