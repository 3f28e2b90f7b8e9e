#include <semigrid/algorithms/insitu/render/detail/canvas.hpp>

#include <semigrid/primitives/indexing.hpp>

namespace semigrid::insitu::detail {

const std::vector<std::uint32_t>& palette() {
    static const std::vector<std::uint32_t> colours = [] {
        constexpr std::array stops{0x1d1f5e, 0x27569e, 0x1f8fa3, 0x5dbb7a, 0xcdd152, 0xfbe9a0};
        std::vector<std::uint32_t> all(256);
        for (int k = 0; k < 256; ++k) {
            const double at = k / 255.001 * (stops.size() - 1);
            const auto stop = static_cast<std::size_t>(at);
            for (const int shift : {16, 8, 0}) {
                const double level =
                    std::lerp(stops[stop] >> shift & 255, stops[stop + 1] >> shift & 255, at - 1.0 * stop);
                all[k] |= static_cast<std::uint32_t>(std::lround(level)) << shift;
            }
        }
        return all;
    }();
    return colours;
}

void Canvas::begin(const Communicator& comm, Index pixels) {
    if (!layout_ || layout_->grid().world().mpi() != comm.mpi()) layout_.emplace(Grid(comm), pixels);
    agree(comm, [&] {
        // A step that failed has left its pixels.
        if (keys_.empty() || std::ranges::any_of(touched_, [](const Touched& some) { return !some.pixels.empty(); })) {
            keys_ = std::vector<std::atomic<std::uint64_t>>(pixels);
            for (auto& key : keys_) key.store(nothing, std::memory_order_relaxed);
            touched_.clear();
        }
        touched_.resize(omp_get_max_threads());
    });
}

std::vector<std::uint32_t> Canvas::composite() {
    Buffer<Index> pixels;
    for (Touched& some : touched_) {
        pixels.append(some.pixels);
        some.pixels.clear();
    }
    Buffer<std::uint64_t> keys(pixels.size());
    for (std::size_t k = 0; k < keys.size(); ++k) {
        keys[k] = keys_[pixels[k]].load(std::memory_order_relaxed);
        keys_[pixels[k]].store(nothing, std::memory_order_relaxed);
    }
    DenseVector<std::uint64_t> nearest(*layout_, nothing);
    scatter<Min>(nearest, pixels, keys);
    Buffer<std::array<std::uint32_t, 2>> coloured;
    for (Slot slot = 0; slot < static_cast<Slot>(layout_->local_size()); ++slot) {
        if (nearest[slot] == nothing) continue;
        coloured.push_back(
            {static_cast<std::uint32_t>(layout_->index(slot)), static_cast<std::uint32_t>(nearest[slot]) | 0xff000000});
    }
    return collect(layout_->grid().world(), layout_->size(), std::move(coloured));
}

std::vector<std::uint32_t> collect(const Communicator& comm, Index pixels,
                                   Buffer<std::array<std::uint32_t, 2>> coloured) {
    std::vector<std::uint32_t> picture(comm.rank() == 0 ? pixels : 0);
    for (const auto [pixel, colour] : deliver(comm, std::move(coloured), [](const auto&) { return 0; }))
        picture[pixel] = colour;
    return picture;
}

}  // namespace semigrid::insitu::detail
