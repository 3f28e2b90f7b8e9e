#pragma once

#include <functional>
#include <memory>
#include <type_traits>

#include <semigrid/primitives/parallel/communicator.hpp>

namespace combblas {
class CommGrid;
}

namespace semigrid {

/// A square process grid over any communicator. CombBLAS needs a square, so the first side² ranks are the members,
/// row by row; the others own no part of any matrix or vector. Copies share the grid.
class Grid {
public:
    /// Collective.
    explicit Grid(const Communicator& world);

    /// Wraps the grid of a CombBLAS object. Collective. Throws unless it is square.
    explicit Grid(const std::shared_ptr<combblas::CommGrid>& grid);

    /// A 1 x 1 grid, on which the primitives never communicate.
    static Grid of_this_rank() { return Grid(MPI_COMM_SELF); }

    const Communicator& world() const { return state_->world; }

    /// The ranks that take part in collective calls now: the members inside `run`, and all ranks outside it.
    const Communicator& team() const { return state_->members_only ? state_->members : state_->world; }

    /// Whether the team includes ranks that are no members. They may have missed what the members learnt in `run`.
    bool has_onlookers() const { return team().size() > size(); }

    /// Null on a rank that is no member.
    const std::shared_ptr<combblas::CommGrid>& combblas() const { return state_->combblas; }

    int side() const { return state_->side; }
    int size() const { return side() * side(); }
    int rank() const { return world().rank(); }
    bool is_member() const { return rank() < size(); }
    int row() const { return rank() / side(); }
    int column() const { return rank() % side(); }

    /// Runs `work` on the members while the other ranks sleep. An Error, and a result, reach every rank. Collective.
    template <class Work>
    auto run(Work&& work) const {
        using Result = decltype(work());
        if constexpr (std::is_void_v<Result>) {
            run_on_members(work);
        } else {
            static_assert(Value<Result>, "Grid::run broadcasts its result: fill vectors through a reference instead");
            Result result{};
            run_on_members([&] { result = work(); });
            return has_onlookers() ? world().broadcast(result) : result;
        }
    }

    /// Whether both are the same ranks in the same places.
    bool operator==(const Grid& other) const;

private:
    struct State {
        Communicator world;
        Communicator members;
        std::shared_ptr<combblas::CommGrid> combblas;
        int side;
        bool members_only = false;
    };

    void run_on_members(const std::function<void()>& work) const;

    std::shared_ptr<State> state_;
};

}  // namespace semigrid
