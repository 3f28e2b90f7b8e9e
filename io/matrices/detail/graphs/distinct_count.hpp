#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include <semigrid/primitives/model/types.hpp>
#include <semigrid/primitives/parallel/random.hpp>

namespace semigrid::detail {

/// How many different numbers there were, within about 7%: the HyperLogLog of Flajolet, Fusy, Gandouet and Meunier.
class DistinctCount {
public:
    void add(Index number) {
        const std::uint64_t hash = mix(number);
        std::uint8_t& run = longest_runs_[hash % buckets];
        run = std::max(run, static_cast<std::uint8_t>(std::countl_zero(hash) + 1));
    }

    void add(const DistinctCount& other) {
        for (std::size_t k = 0; k < buckets; ++k) longest_runs_[k] = std::max(longest_runs_[k], other.longest_runs_[k]);
    }

    Index estimate() const {
        constexpr double m = buckets;
        double sum = 0;
        for (const int run : longest_runs_) sum += std::ldexp(1, -run);
        const double harmonic = 0.7213 / (1 + 1.079 / m) * m * m / sum;
        const auto empty = static_cast<double>(std::ranges::count(longest_runs_, 0));
        return std::llround(harmonic <= 2.5 * m && empty > 0 ? m * std::log(m / empty) : std::min(harmonic, 0x1p62));
    }

private:
    static constexpr std::size_t buckets = 256;
    std::array<std::uint8_t, buckets> longest_runs_{};
};

}  // namespace semigrid::detail
