// Sample sort's choice of which rank sorts which records.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include <semigrid/primitives/parallel/communicator.hpp>
#include <semigrid/primitives/parallel/random.hpp>

namespace semigrid::detail {

/// Gives a function from a record to its rank, such that the ranks get consecutive, nearly equal ranges. Collective.
template <class Record, class Less>
auto choose_splitters(const Communicator& comm, std::span<const Record> records, Less less) {
    constexpr std::size_t samples = 64;
    struct Draw {
        std::array<Record, samples> records;
        std::size_t population;
    };
    Draw mine{{}, records.size()};
    for (std::size_t k = 0; k < samples && !records.empty(); ++k) {
        mine.records[k] = records[(k * records.size() + mix(comm.rank(), k) % records.size()) / samples];
    }
    std::vector<std::pair<Record, double>> weighted;
    double total = 0;
    for (const Draw& draw : comm.all_gather(mine)) {
        if (draw.population == 0) continue;
        const auto population = static_cast<double>(draw.population);
        for (const Record& record : draw.records) weighted.emplace_back(record, population / samples);
        total += population;
    }
    std::sort(weighted.begin(), weighted.end(), [&](const auto& a, const auto& b) { return less(a.first, b.first); });
    std::vector<Record> splitters;
    double passed = 0;
    for (const auto& [record, weight] : weighted) {
        const auto ranks_filled = static_cast<std::size_t>(passed / total * comm.size());
        splitters.resize(std::min(ranks_filled, static_cast<std::size_t>(comm.size() - 1)), record);
        passed += weight;
    }
    return [splitters = std::move(splitters), less](const Record& record) {
        return static_cast<int>(std::upper_bound(splitters.begin(), splitters.end(), record, less) - splitters.begin());
    };
}

}  // namespace semigrid::detail
