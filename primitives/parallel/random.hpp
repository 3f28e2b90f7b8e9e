// Stateless pseudo-random numbers: the same on every rank, thread and platform.
#pragma once

#include <cstdint>

namespace semigrid {

/// The SplitMix64 finalizer: a bijection whose every output bit depends on every input bit.
constexpr std::uint64_t mix(std::uint64_t x) {
    x += 0x9e3779b97f4a7c15;
    x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
    x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
    return x ^ (x >> 31);
}

constexpr std::uint64_t mix(std::uint64_t a, std::uint64_t b) { return mix(mix(a) ^ b); }

}  // namespace semigrid
