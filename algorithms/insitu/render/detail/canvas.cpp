#include <semigrid/algorithms/insitu/render/detail/canvas.hpp>

#include <semigrid/primitives/indexing.hpp>

namespace semigrid::insitu::detail {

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

DenseVector<std::uint64_t> Canvas::composite() {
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
    return nearest;
}

std::vector<std::uint32_t> collect(const Communicator& comm, Index pixels,
                                   Buffer<std::array<std::uint32_t, 2>> coloured) {
    std::vector<std::uint32_t> picture(comm.rank() == 0 ? pixels : 0);
    for (const auto [pixel, colour] : deliver(comm, std::move(coloured), [](const auto&) { return 0; }))
        picture[pixel] = colour;
    return picture;
}

}  // namespace semigrid::insitu::detail
