#pragma once

#include <functional>
#include <memory>
#include <span>
#include <type_traits>

#include <semigrid/primitives/parallel/communicator.hpp>

namespace combblas {
class CommGrid;
}

namespace semigrid {
namespace detail {

/// CombBLAS's grid of these ranks, which make a square. Collective.
std::shared_ptr<combblas::CommGrid> combblas_grid_of(const Communicator& members, int side);

}  // namespace detail

struct GridShape {
    int rows;
    int columns;
    friend bool operator==(const GridShape&, const GridShape&) = default;

    static GridShape largest_square(int ranks);

    /// The squarest shape that uses every rank, with no more rows than columns. A long row makes for many messages,
    /// so a count such as a large prime leaves a few ranks out instead.
    /// It is the largest square if the rectangle's blocks would be too long for vectors of `longest` entries.
    static GridShape best_for(int ranks, Index longest = 0);
};

/// A process grid over any communicator. The first rows × columns ranks are the members, row by row. The others are
/// idle: they own no part of any matrix or vector. Copies share the grid. No accessor communicates.
class Grid {
public:
    /// The largest square, which CombBLAS's own routines need. Collective.
    explicit Grid(const Communicator& world) : Grid(world, GridShape::largest_square(world.size())) {}

    /// Throws if the shape has more ranks than `world`. Collective.
    Grid(const Communicator& world, GridShape shape);

    /// Wraps the grid of a CombBLAS object. Collective. Throws unless it is square.
    explicit Grid(const std::shared_ptr<combblas::CommGrid>& grid);

    /// The grid of the best shape for vectors of up to `longest` entries. Collective.
    static Grid rectangular(const Communicator& world, Index longest = 0) {
        return {world, GridShape::best_for(world.size(), longest)};
    }

    /// A 1 x 1 grid, on which the primitives never communicate.
    static Grid of_this_rank() { return Grid(MPI_COMM_SELF); }

    /// The same without MPI, so that any thread may make one.
    static Grid of_this_thread() { return Grid(Communicator::without_mpi()); }

    const Communicator& world() const { return state_->world; }

    /// The members alone. Only they may use it.
    const Communicator& members() const { return state_->members; }

    /// The ranks that take part in collective calls now: the members inside `run`, and all ranks outside it.
    const Communicator& team() const { return state_->members_only ? state_->members : state_->world; }

    /// Whether the team includes ranks that are no members. They may have missed what the members learnt in `run`.
    bool has_idle_ranks() const { return team().size() > size(); }

    /// Null on a rank that is no member, on a grid that is not square, and without MPI.
    const std::shared_ptr<combblas::CommGrid>& combblas() const { return state_->combblas; }

    GridShape shape() const { return state_->shape; }
    int rows() const { return state_->shape.rows; }
    int columns() const { return state_->shape.columns; }
    bool is_square() const { return rows() == columns(); }

    int size() const { return rows() * columns(); }
    int rank() const { return world().rank(); }
    bool is_member() const { return rank() < size(); }
    int row() const { return rank() / columns(); }
    int column() const { return rank() % columns(); }

    /// Runs `work` on the members while the other ranks sleep. Each of those then gets a member's result, or what that
    /// member threw as an Error. Collective.
    template <class Work>
    auto run(Work&& work) const {
        using Result = decltype(work());
        if constexpr (std::is_void_v<Result>) {
            run_on_members(work, {});
        } else {
            static_assert(Value<Result>, "Grid::run broadcasts its result: fill vectors through a reference instead");
            Result result{};
            run_on_members([&] { result = work(); }, std::as_writable_bytes(std::span(&result, 1)));
            return result;
        }
    }

    /// Whether both are the same ranks in the same places.
    bool operator==(const Grid& other) const;

private:
    struct State {
        Communicator world;
        Communicator members;
        std::shared_ptr<combblas::CommGrid> combblas;
        GridShape shape;
        bool members_only = false;
    };

    void run_on_members(const std::function<void()>& work, std::span<std::byte> result) const;

    std::shared_ptr<State> state_;
};

}  // namespace semigrid
