// usage: insitu_bench scores [METRICS] | insitu_bench storm FILE X Y Z [STEPS]
// `scores` times the first METRICS metrics (5) on one thread beside
// a vectorized sum of the same field, and prints JSON. `storm` writes a raw field.
#include <fmt/format.h>
#include <omp.h>

#include <ctime>
#include <fstream>
#include <numeric>

#include <semigrid/algorithms/insitu/metrics.hpp>
#include <semigrid/primitives/model/buffer.hpp>

#include <semigrid/primitives/parallel/random.hpp>

namespace {

using namespace semigrid;
using namespace semigrid::insitu;

/// A lumpy storm of 70 dBZ at most, a quarter of the domain wide at first, over weak noise. It drifts and grows.
Buffer<float> storm(const Point& size, double age) {
    const Box box{{}, size};
    Buffer<float> values(box.points());
    const double radius = (0.1 + 0.04 * age) * static_cast<double>(size[0]);
#pragma omp parallel for
    for (Index k = 0; k < box.points(); ++k) {
        const Point p = box.point(k);
        const Vector r{(1.0 * p[0] - (0.31 + 0.2 * age) * size[0]) / radius, (1.0 * p[1] - 0.31 * size[1]) / radius,
                       (1.0 * p[2] - 0.45 * size[2]) / (0.4 * size[2])};
        const double square = r[0] * r[0] + r[1] * r[1] + r[2] * r[2];
        const auto lumps = [&] {
            return std::sin(14 * r[0] + 3 * r[2]) * std::sin(15 * r[1] + 4 * age) * std::sin(13 * r[2]);
        };
        const double noise = 0x1p-65 * static_cast<double>(mix(k));
        values[k] = static_cast<float>(noise + (square < 6 ? 50 * std::exp(-square * 0.7) * (1 + 0.4 * lumps()) : 0));
    }
    return values;
}

/// Enough running sums to keep the widest vector units waiting on memory.
float vectorized_sum(const Buffer<float>& values) {
    std::array<float, 64> sums{};
    for (std::size_t k = 0; k + sums.size() <= values.size(); k += sums.size()) {
        for (std::size_t lane = 0; lane < sums.size(); ++lane) sums[lane] += values[k + lane];
    }
    return std::accumulate(sums.begin(), sums.end(), 0.0F);
}

void time_scores(int metrics) {
    omp_set_num_threads(1);
    const BlockGrid grid({768, 768, 384}, {16, 16, 16});
    const Buffer<float> values = storm(grid.domain().end, 0);
    const FieldView<float> field{values.data(), grid.domain()};
    const auto seconds_of = [](auto work) {
        const std::clock_t start = std::clock();
        const volatile double kept = work();
        static_cast<void>(kept);
        return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    };
    fmt::print("{{\"bytes\": {}, \"runs\": [", values.size() * sizeof(float));
    const char* separator = "";
    for (const Point& block : {Point{16, 16, 16}, Point{55, 55, 38}}) {
        const BlockGrid blocks(grid.domain().end, block);
        for (int k = 0; k < metrics; ++k) {
            const Scoring scoring{.metric = static_cast<Metric>(k), .range = {0, 70}};
            double sum = 1e9;
            double score = 1e9;
            for (int round = 0; round < 5; ++round) {
                sum = std::min(sum, seconds_of([&] { return vectorized_sum(values); }));
                score = std::min(score,
                                 seconds_of([&] { return score_blocks(field, blocks, blocks.blocks(), scoring)[0]; }));
            }
            fmt::print(
                "{}\n{{\"metric\": \"{}\", \"block\": \"{}x{}x{}\", \"sum\": {:.4f}, \"score\": {:.4f}, \"ratio\": "
                "{:.2f}}}",
                std::exchange(separator, ","), metric_names[k], block[0], block[1], block[2], sum, score, score / sum);
        }
    }
    fmt::print("]}}\n");
}

}  // namespace

int main(int argc, char** argv) {
    const std::vector<std::string> words(argv + 1, argv + argc);
    if (!words.empty() && words[0] == "scores") {
        time_scores(words.size() > 1 ? std::clamp(std::stoi(words[1]), 1, 8) : 5);
        return 0;
    }
    if (words.size() < 5 || words[0] != "storm") return 2;
    std::ofstream file(words[1], std::ios::binary);
    for (int step = 0, steps = words.size() > 5 ? std::stoi(words[5]) : 1; step < steps; ++step) {
        const auto values = storm({std::stol(words[2]), std::stol(words[3]), std::stol(words[4])}, 1.0 * step / steps);
        file.write(reinterpret_cast<const char*>(values.data()), std::ssize(values) * 4);
    }
    return file.flush() ? 0 : 1;
}
