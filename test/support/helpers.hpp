// Whole vectors and matrices on every rank, to hold the distributed ones against.
#pragma once

#include <omp.h>

#include <map>
#include <random>
#include <vector>

#include <semigrid/primitives/primitives.hpp>
#include <semigrid/test/support/catch.hpp>

namespace semigrid::test {

/// The grid that the program takes: 1 x 2 on two ranks, and 2 x 3 on six.
inline const Grid& world_grid() {
    static const Grid grid = Grid::rectangular(MPI_COMM_WORLD);
    return grid;
}

/// On two and on six ranks it leaves some idle.
inline const Grid& square_grid() {
    static const Grid grid(world_grid().world());
    return grid;
}

inline const Communicator& world() { return world_grid().world(); }

/// Gives one threshold another value until the end of the scope.
class Override {
public:
    template <class T>
    Override(T Tuning::*threshold, std::type_identity_t<T> value) : scope_(tuning_with(threshold, value)) {}

private:
    template <class T>
    static Tuning tuning_with(T Tuning::*threshold, T value) {
        Tuning changed = tuning();
        changed.*threshold = value;
        return changed;
    }

    TuningScope scope_;
};

/// Runs a check on one thread, and with the threaded paths forced on three.
template <class Check>
void on_one_and_many_threads(Check check) {
    const int usual = omp_get_max_threads();
    for (const int threads : {1, 3}) {
        CAPTURE(threads);
        omp_set_num_threads(threads);
        const Override forced(&Tuning::always_use_threads, threads > 1);
        check();
    }
    omp_set_num_threads(usual);
}

/// Runs check(grid) on the program's grid, then as on a large one, whose items take two steps, whose arrays are long
/// and whose sorts are of every kind, and then on grids of other shapes, with idle ranks.
template <class Check>
void on_every_kind_of_grid(Check check) {
    check(world_grid());
    const int ranks = world().size();
    if (ranks == 1) return;
    const Override two_steps(&Tuning::direct_routing_limit, 1);
    const Override long_arrays(&Tuning::short_array_bytes, 100);
    const Override batches(&Tuning::scatter_batch, 200);
    const Override samples(&Tuning::few_records, 8);
    const Override buckets(&Tuning::ranked_records, 10);
    check(world_grid());
    const GridShape shape = ranks <= 4 ? GridShape{ranks, 1} : ranks < 8 ? GridShape{3, 1} : GridShape{2, 4};
    CAPTURE(shape.rows, shape.columns);
    check(Grid(world(), shape));
    if (!world_grid().is_square()) check(square_grid());
}

/// The same numbers on every rank.
class Random {
public:
    explicit Random(Index seed) : engine_(static_cast<std::uint64_t>(seed)) {}
    Index below(Index limit) { return static_cast<Index>(engine_() % static_cast<std::uint64_t>(limit)); }

    std::vector<Index> permutation(Index size) {
        std::vector<Index> order(static_cast<std::size_t>(size));
        std::iota(order.begin(), order.end(), 0);
        std::shuffle(order.begin(), order.end(), engine_);
        return order;
    }

private:
    std::mt19937_64 engine_;
};

/// Every rank's items, by plain MPI.
template <class T>
std::vector<T> from_all_ranks(const std::vector<T>& mine, const Communicator& comm = world()) {
    const int bytes = static_cast<int>(mine.size() * sizeof(T));
    std::vector<int> counts(static_cast<std::size_t>(comm.size()));
    MPI_Allgather(&bytes, 1, MPI_INT, counts.data(), 1, MPI_INT, comm.mpi());
    std::vector<int> offsets(counts.size());
    std::exclusive_scan(counts.begin(), counts.end(), offsets.begin(), 0);
    std::vector<T> all(static_cast<std::size_t>(offsets.back() + counts.back()) / sizeof(T));
    MPI_Allgatherv(mine.data(), bytes, MPI_BYTE, all.data(), counts.data(), offsets.data(), MPI_BYTE, comm.mpi());
    return all;
}

template <class T>
std::map<Index, T> whole(const SparseVector<T>& x) {
    std::vector<Indexed<T>> mine;
    for (std::size_t k = 0; k < x.slots().size(); ++k) mine.push_back({x.values()[k], x.layout().index(x.slots()[k])});
    const auto all = from_all_ranks(mine, x.layout().grid().team());
    std::map<Index, T> entries;
    for (const auto& entry : all) entries[entry.index] = entry.value;
    CHECK(entries.size() == all.size());
    return entries;
}

template <Dense Y>
std::vector<ValueOf<Y>> whole(const Y& y) {
    std::vector<ValueOf<Y>> values;
    for (const auto& entry : whole(SparseVector(y))) values.push_back(entry.second);
    return values;
}

template <class T>
DenseVector<T> spread(const Layout& layout, const std::vector<T>& values) {
    return DenseVector<T>(View(layout, [&](Slot slot) -> T { return values[layout.index(slot)]; }));
}

template <class T>
SparseVector<T> spread(const Layout& layout, const std::map<Index, T>& entries) {
    const Indices all(layout);
    return transform(select_if(all, [&](Index index) { return entries.contains(index); }),
                     [&](Index index) { return entries.at(index); });
}

/// This rank's share of items that all ranks know.
template <class T>
std::vector<T> share_of(const std::vector<T>& items, const Communicator& comm = world()) {
    std::vector<T> mine;
    for (std::size_t k = comm.rank(); k < items.size(); k += comm.size()) mine.push_back(items[k]);
    return mine;
}

template <class T>
Matrix<T> spread(const Layout& rows, const Layout& columns, const std::vector<Triple<T>>& entries) {
    MatrixBuilder<T> builder(rows, columns);
    builder.add(share_of(entries, rows.grid().team()));
    return builder.finish();
}

template <class T>
std::map<Index, T> random_entries(Random& random, Index size, Index count, Index values) {
    std::map<Index, T> entries;
    for (Index k = 0; size > 0 && k < count; ++k) {
        const Index index = random.below(size);
        entries[index] = static_cast<T>(random.below(values));
    }
    return entries;
}

template <class T>
std::vector<T> random_values(Random& random, Index size, Index values) {
    std::vector<T> all(static_cast<std::size_t>(size));
    for (T& value : all) value = static_cast<T>(random.below(values));
    return all;
}

/// Distinct positions with small whole values, so that floating-point sums are exact.
template <class T>
std::vector<Triple<T>> random_matrix(Random& random, Index rows, Index columns, Index count) {
    std::vector<Triple<T>> entries;
    for (const auto& [position, value] : random_entries<T>(random, rows * columns, count, 9)) {
        entries.push_back({position / columns, position % columns, value});
    }
    return entries;
}

}  // namespace semigrid::test
