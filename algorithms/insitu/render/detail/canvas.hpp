// Colours, and opaque pixels that are composited by depth.
#pragma once

#include <atomic>
#include <bit>

#include <semigrid/primitives/containers/dense_vector.hpp>
#include <semigrid/primitives/model/renderer.hpp>

namespace semigrid::insitu::detail {

/// 256 colours from night blue through teal to pale yellow, ever lighter.
const std::vector<std::uint32_t>& palette();

/// A value's place in the palette.
class PaletteScale {
public:
    explicit PaletteScale(const Range& range = {}) {
        if (!(range.low < range.high)) return;
        unit_ = std::ldexp(1.0, -std::clamp(std::ilogb(std::max(-range.low, range.high)), -1000, 1000));
        low_ = range.low * unit_;
        per_unit_ = 256 / (range.high * unit_ - low_);
    }

    int operator()(double value) const {
        const double place = (value * unit_ - low_) * per_unit_;
        return place > 0 ? static_cast<int>(std::min(place, 255.0)) : 0;
    }

private:
    double unit_ = 1;  // a power of two that keeps the largest and smallest doubles from overflowing
    double low_ = 0;
    double per_unit_ = 0;
};

class Canvas {
public:
    /// Collective.
    void begin(const Communicator& comm, Index pixels);

    /// The nearest wins, and on a tie the least colour, so the order of the calls does not matter.
    void put(Index pixel, float depth, std::uint32_t colour, int thread) {
        const std::uint64_t key = std::uint64_t{std::bit_cast<std::uint32_t>(depth)} << 32 | colour;
        std::uint64_t old = keys_[pixel].load(std::memory_order_relaxed);
        while (key < old && !keys_[pixel].compare_exchange_weak(old, key, std::memory_order_relaxed)) {
        }
        if (old == nothing) touched_[thread].pixels.push_back(pixel);
    }

    /// REDUCE by depth. Gives rank 0 the pixels, and clears the canvas. Collective.
    std::vector<std::uint32_t> composite();

private:
    static constexpr std::uint64_t nothing = ~std::uint64_t{0};
    struct alignas(64) Touched {
        Buffer<Index> pixels;
    };

    std::optional<Layout> layout_;
    std::vector<std::atomic<std::uint64_t>> keys_;
    std::vector<Touched> touched_;
};

/// Gives rank 0 a picture with the ranks' coloured pixels, and the rest clear. Collective.
std::vector<std::uint32_t> collect(const Communicator& comm, Index pixels,
                                   Buffer<std::array<std::uint32_t, 2>> coloured);

}  // namespace semigrid::insitu::detail
