// usage: csr_call MATRIX REPEATS [baseline]
// The whole of semigrid_order on rows that are spread evenly over the ranks, with a full diagonal and no promise. It
// prints as JSON the least seconds of the call, and those of building the graph by itself, or else of the baseline.
#include <fmt/format.h>
#include <semigrid/semigrid.h>

#include <semigrid/io/matrices/open_matrix.hpp>
#include <semigrid/primitives/parallel/random.hpp>

#include <semigrid/bench/mpi_program.hpp>
#include <semigrid/bench/peers/baseline_rows.hpp>

namespace {

using namespace semigrid;

struct OwnRows {
    Index first = 0;
    Index columns = 0;
    std::vector<std::int32_t> offsets{0};
    std::vector<std::int32_t> indices{};

    Index count() const { return std::ssize(offsets) - 1; }
};

/// On a grid of one row, a rank's block is whole columns, which in a graph are its rows.
OwnRows own_rows(const Communicator& world, const std::string& name) {
    const Graph graph(Grid(world, {1, world.size()}), *open_matrix(world, name), Distribution::blocks);
    OwnRows rows{graph.vertices().index(0), graph.vertices().size()};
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

void time_call(const Communicator& world, const Arguments& arguments) {
    const OwnRows rows = own_rows(world, arguments[0]);
    const semigrid_csr matrix{rows.count(), rows.columns, rows.offsets.data(), rows.indices.data(), nullptr, 4, 0};
    std::vector<std::int32_t> permutation(rows.count());
    const auto run_call = [&] {
        if (semigrid_order(world.mpi(), &matrix, SEMIGRID_RCM, permutation.data(), nullptr) != SEMIGRID_OK)
            throw Error(semigrid_last_error());
    };
    const bool with_baseline = arguments.size() > 2;
    const auto run_other = [&] {
        if (!with_baseline) {
            graph_from_csr(world, CsrRows<int>{rows.count(), rows.columns, rows.offsets.data(), rows.indices.data()});
        } else if (baseline_order(rows.columns, rows.offsets, rows.indices) != permutation) {
            throw Error("the baseline gives another permutation");
        }
    };
    double call = Min::identity<double>();
    double other = call;
    for (int turn = 0; turn < std::stoi(arguments[1]); ++turn) {
        call = std::min(call, measure(world, run_call).seconds);
        other = std::min(other, measure(world, run_other).seconds);
    }
    std::uint64_t digest = 0;
    for (Index k = 0; k < rows.count(); ++k) digest += mix(rows.first + k, permutation[k]);
    digest = world.all_reduce<Plus>(digest);
    if (world.rank() == 0)
        fmt::print(R"({{"seconds": {{"call": {}, "{}": {}}}, "digest": {}, "layout": "{}"}}{})", call,
                   with_baseline ? "baseline" : "graph", other, digest, semigrid_last_layout(), '\n');
}

}  // namespace

int main(int argc, char** argv) { return run_program(argc, argv, 2, "csr_call MATRIX REPEATS [baseline]", time_call); }
