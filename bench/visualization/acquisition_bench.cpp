// usage: acquisition_bench read MATRIX | acquisition_bench ordered|shuffled MATRIX B_ROWS
// Times a loop that only reads the matrix, or acquisition from memory beside the paper's: a std::map keyed by block.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <random>

#include <semigrid/algorithms/visualization/acquisition.hpp>
#include <semigrid/io/matrices/open_matrix.hpp>

#include <semigrid/bench/mpi_program.hpp>

namespace {

using namespace semigrid;

template <class Work>
double seconds_of(Work work) {
    const double started = MPI_Wtime();
    work();
    return MPI_Wtime() - started;
}

/// Phase 1 of Langr et al., with the density function.
std::map<std::pair<Index, Index>, float> ordered_map(const Buffer<Triple<double>>& entries, const Shape& a,
                                                     Resolution b) {
    const double row_ratio = static_cast<double>(b.rows) / static_cast<double>(a.rows);
    const double column_ratio = static_cast<double>(b.columns) / static_cast<double>(a.columns);
    std::map<std::pair<Index, Index>, float> blocks;
    for (const auto& [row, column, value] : entries) {
        if (value == 0) continue;
        blocks[{static_cast<Index>((static_cast<double>(row) + 0.5) * row_ratio),
                static_cast<Index>((static_cast<double>(column) + 0.5) * column_ratio)}] += 1;
    }
    const BlockMap rows(a.rows, b.rows);
    const BlockMap columns(a.columns, b.columns);
    for (auto& [block, sum] : blocks)
        sum /= static_cast<float>(rows.length(block.first) * columns.length(block.second));
    return blocks;
}

void compare(EntrySource& source, bool shuffled, Index b_rows) {
    Buffer<Triple<double>> entries;
    stream_mirrored(source, {[&](std::span<const Entry> batch, int) {
                        for (const Entry& entry : batch) entries.push_back({entry.row, entry.column, entry.real});
                    }});
    if (shuffled) {
        std::shuffle(entries.begin(), entries.end(), std::mt19937_64(1));
    } else {
        std::sort(entries.begin(), entries.end(),
                  [](const auto& a, const auto& b) { return std::pair(a.row, a.column) < std::pair(b.row, b.column); });
    }
    const Shape shape = source.shape();
    const Resolution resolution = Resolution::with_rows(shape.rows, shape.columns, b_rows);
    std::size_t map_blocks = 0;
    std::size_t our_blocks = 0;
    const double ours = seconds_of([&] {
        Acquisition acquisition(source.communicator(), shape.rows, shape.columns, resolution);
        acquisition.add(entries);
        our_blocks = acquisition.finish().nonzeros.size();
    });
    std::map<std::pair<Index, Index>, float> kept;  // so that freeing it is not timed
    const double map = seconds_of([&] { map_blocks = (kept = ordered_map(entries, shape, resolution)).size(); });
    fmt::print(R"({{"entries": {}, "blocks": {}, "map_blocks": {}, "seconds": {{"map": {}, "ours": {}}}}})"
               "\n",
               entries.size(), our_blocks, map_blocks, map, ours);
}

void run(const Communicator& world, const Arguments& words) {
    const auto source = open_matrix(world, words[1]);
    if (words[0] == "read") {
        fmt::print(R"({{"seconds": {{"read": {}}}}})"
                   "\n",
                   seconds_of([&] { source->stream({[](std::span<const Entry>, int) {}}); }));
    } else {
        omp_set_num_threads(1);
        compare(*source, words[0] == "shuffled", std::stoll(words.at(2)));
    }
}

}  // namespace

int main(int argc, char** argv) {
    return run_program(argc, argv, 2, "acquisition_bench read MATRIX | ordered|shuffled MATRIX B_ROWS", run);
}
