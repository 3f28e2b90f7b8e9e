#pragma once

#include <semigrid/algorithms/ordering/detail/traversal.hpp>
#include <semigrid/primitives/neighbour_values.hpp>

namespace semigrid::detail {

/// A large component in the order of its Fiedler vector, found on two levels. The coarse graph has a vertex for each
/// cell of nearby vertices, and is small enough for one rank. Its vector is then smoothed on the component, in whole
/// numbers, whose sums are the same on any grid.
class SpectralOrder {
public:
    explicit SpectralOrder(Traversal& t)
        : t_(t), neighbours_(t.graph), value_(t.graph.vertices()), terms_(t.graph.vertices()) {}

    /// `component` has any labels from t.first_free on, and so has the result. Dense rows come first in it, and so last
    /// in the matrix. Each seed gives another approximation. Collective.
    SparseVector<Index> labels(const SparseVector<Index>& component, Index entries, std::uint64_t seed);

private:
    static constexpr Slot no_cell = -1;

    struct Cells {
        SparseVector<Slot> of_vertex;
        Index count;
    };

    Cells grow_cells(const SparseVector<Index>& component, const SparseVector<Index>& dense, std::uint64_t seed);
    Buffer<Index> coarse_vector(const Cells& cells, std::uint64_t seed);

    Traversal& t_;
    NeighbourValues<Slot> neighbours_;
    // Workspaces, valid on the component at hand:
    DenseVector<Index> value_;
    DenseVector<Index> terms_;  // how many values a vertex takes the mean of
};

}  // namespace semigrid::detail
