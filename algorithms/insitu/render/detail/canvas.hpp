// Opaque pixels, composited by a key that begins with their depth. They get their colours afterwards, when it is known
// what is seen.
#pragma once

#include <atomic>

#include <semigrid/primitives/containers/dense_vector.hpp>
#include <semigrid/primitives/model/renderer.hpp>

namespace semigrid::insitu::detail {

class Canvas {
public:
    static constexpr std::uint64_t nothing = ~std::uint64_t{0};

    /// Collective.
    void begin(const Communicator& comm, Index pixels);

    /// The least key wins, so the order of the calls does not matter.
    void put(Index pixel, std::uint64_t key, int thread) {
        std::uint64_t old = keys_[pixel].load(std::memory_order_relaxed);
        while (key < old && !keys_[pixel].compare_exchange_weak(old, key, std::memory_order_relaxed)) {
        }
        if (old == nothing) touched_[thread].pixels.push_back(pixel);
    }

    /// REDUCE by pixel. Gives each pixel's least key, and clears the canvas. Collective.
    DenseVector<std::uint64_t> composite();

private:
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

/// The same for the colour, or 0 for none, that colour_of(slot) gives each of this rank's pixels. Collective.
template <class ColourOf>
std::vector<std::uint32_t> collect(const Layout& pixels, ColourOf colour_of) {
    Buffer<std::array<std::uint32_t, 2>> coloured;
    for (Slot slot = 0; slot < static_cast<Slot>(pixels.local_size()); ++slot) {
        if (const std::uint32_t colour = colour_of(slot); colour != 0)
            coloured.push_back({static_cast<std::uint32_t>(pixels.index(slot)), colour});
    }
    return collect(pixels.grid().world(), pixels.size(), std::move(coloured));
}

}  // namespace semigrid::insitu::detail
