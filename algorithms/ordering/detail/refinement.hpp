// Measuring and improving the labels of one component. An `order` is a sparse vector of them, in Cuthill-McKee's
// direction: the matrix gets their reverse. All is collective, and costs O(the component's edges).
#pragma once

#include <semigrid/algorithms/ordering/envelope.hpp>
#include <semigrid/primitives/containers/sparse_vector.hpp>
#include <semigrid/primitives/transform.hpp>

namespace semigrid::detail {

/// How far a vertex's farthest neighbours stand before and after it.
struct Reach {
    Index label;
    Index back;
    Index ahead;
};

/// An order and what is known of it.
struct Candidate {
    SparseVector<Reach> reach;
    Envelope envelope;

    SparseVector<Index> order() const {
        return transform(reach, [](const Reach& r) { return r.label; });
    }
};

class Refiner {
public:
    explicit Refiner(const Graph& graph) : graph_(graph), label_(graph.vertices()), entry_(graph.vertices()) {}

    Candidate measure(const SparseVector<Index>& order);

    /// Each vertex with a nearly longest edge moves toward that edge's other end, all at once. After the node
    /// centroid step of Lim, Rodrigues and Xiao. The bandwidth usually falls, but may rise.
    SparseVector<Index> shorten_long_edges(const Candidate& candidate, Index first);

    /// Seen as a frontal elimination, each vertex enters the front as late, and then leaves it as early, as its
    /// neighbours allow.
    SparseVector<Index> tighten_front(const Candidate& candidate, Index first);

private:
    const Graph& graph_;
    // Workspaces, valid on the component at hand.
    DenseVector<Index> label_;
    DenseVector<Index> entry_;
};

}  // namespace semigrid::detail
