// usage: csr_call MATRIX REPEATS
// The whole of semigrid_order on rows that are spread evenly over the ranks, with a full diagonal and no promise. It
// prints the least seconds of the call, and of building the graph by itself, as JSON.
#include <fmt/format.h>
#include <semigrid/semigrid.h>

#include <iostream>

#include <semigrid/io/matrices/open_matrix.hpp>
#include <semigrid/primitives/parallel/random.hpp>
#include <semigrid/primitives/primitives.hpp>

namespace {

using namespace semigrid;

struct Rows {
    Index first = 0;
    Index columns = 0;
    std::vector<std::int32_t> offsets{0};
    std::vector<std::int32_t> indices{};

    Index count() const { return std::ssize(offsets) - 1; }
};

/// On a grid of one row, a rank's block is whole columns, which in a graph are its rows.
Rows own_rows(const Communicator& world, const std::string& name) {
    const Graph graph(Grid(world, {1, world.size()}), *open_matrix(world, name), Distribution::blocks);
    Rows rows{graph.vertices().index(0), graph.vertices().size()};
    rows.indices.reserve(graph.local_entries() + graph.vertices().local_size());
    const auto end_rows_before = [&](Index row) {
        while (rows.first + rows.count() < row) {
            const auto diagonal = static_cast<std::int32_t>(rows.first + rows.count());
            const auto begin = rows.indices.begin() + rows.offsets.back();
            rows.indices.insert(std::lower_bound(begin, rows.indices.end(), diagonal), diagonal);
            rows.offsets.push_back(static_cast<std::int32_t>(rows.indices.size()));
        }
    };
    graph.for_each_local_entry([&](Index neighbour, Index row, bool) {
        end_rows_before(row);
        rows.indices.push_back(static_cast<std::int32_t>(neighbour));
    });
    end_rows_before(rows.first + static_cast<Index>(graph.vertices().local_size()));
    return rows;
}

template <class Work>
double least_seconds(const Communicator& world, int repeats, Work work) {
    double least = Min::identity<double>();
    for (int turn = 0; turn < repeats; ++turn) {
        world.barrier();
        const double started = wall_seconds();
        work();
        least = std::min(least, world.all_reduce<Max>(wall_seconds() - started));
    }
    return least;
}

void measure(const Communicator& world, const std::string& name, int repeats) {
    const Rows rows = own_rows(world, name);
    const semigrid_csr matrix{rows.count(), rows.columns, rows.offsets.data(), rows.indices.data(), nullptr, 4, 0};
    std::vector<std::int32_t> permutation(rows.offsets.size());
    const double call = least_seconds(world, repeats, [&] {
        if (semigrid_order(world.mpi(), &matrix, SEMIGRID_RCM, permutation.data(), nullptr) != SEMIGRID_OK)
            throw Error(semigrid_last_error());
    });
    const double graph = least_seconds(world, repeats, [&] {
        graph_from_csr(world,
                       CsrRows<std::int32_t>{rows.count(), rows.columns, rows.offsets.data(), rows.indices.data()});
    });
    std::uint64_t digest = 0;
    for (Index k = 0; k < rows.count(); ++k) digest += mix(rows.first + k, permutation[k]);
    digest = world.all_reduce<Plus>(digest);
    if (world.rank() == 0)
        fmt::print("{{\"seconds\": {{\"call\": {}, \"graph\": {}}}, \"digest\": {}, \"layout\": \"{}\"}}\n", call,
                   graph, digest, semigrid_last_layout());
}

}  // namespace

int main(int argc, char** argv) {
    int provided = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
    try {
        if (argc < 3) throw Error("usage: csr_call MATRIX REPEATS");
        measure(MPI_COMM_WORLD, argv[argc - 2], std::stoi(argv[argc - 1]));
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        MPI_Abort(MPI_COMM_WORLD, 1);
    }
    return MPI_Finalize();
}
