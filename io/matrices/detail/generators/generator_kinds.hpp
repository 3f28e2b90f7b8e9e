// The families of generated matrices.
#pragma once

#include <array>
#include <functional>

#include <semigrid/primitives/model/buffer.hpp>
#include <semigrid/primitives/streams/entry_stream.hpp>

namespace semigrid::detail {

/// A symmetric matrix as numbered items, each of which yields a few entries of the lower triangle by itself.
struct Generator {
    Shape shape;
    Index items;
    std::function<void(Index begin, Index end, Buffer<Entry>& entries)> emit;
};

struct Stencil {
    std::array<Index, 3> sides{1, 1, 1};
    bool diagonals = false;  // 9 or 27 points, not 5 or 7
    Index unknowns = 1;      // a point; all are coupled
    Index copies = 1;        // of the whole mesh, unconnected
};

/// -1 for each neighbour and a dominant diagonal, so the matrix is positive definite.
Generator stencil_generator(const Stencil& stencil);
Generator banded_generator(Index order, Index half_width);

/// R-MAT with the Graph500 probabilities (0.57, 0.19, 0.19, 0.05). A value counts how often its edge was drawn.
Generator rmat_generator(int scale, Index edges_per_vertex, std::uint64_t seed);

/// A pseudo-random permutation of [0, size) that any rank can evaluate at any index: a Feistel network on just enough
/// bits, applied again until the result is in range.
class Shuffle {
public:
    Shuffle(Index size, std::uint64_t seed);
    Index operator()(Index index) const;

private:
    std::uint64_t size_;
    int low_bits_;
    int high_bits_;
    std::array<std::uint64_t, 4> keys_{};
};

}  // namespace semigrid::detail
