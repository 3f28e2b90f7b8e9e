#pragma once

#include <algorithm>
#include <limits>

#include <semigrid/primitives/containers/graph.hpp>
#include <semigrid/primitives/containers/labels.hpp>

namespace semigrid::detail {

/// Tells when a grid is wasted on a traversal. Each level costs rounds of communication however few vertices it has,
/// so each uses up one unit, and its vertices earn units back.
class Patience {
public:
    /// Never runs out.
    Patience() = default;
    Patience(Index levels, int ranks)
        : full_(static_cast<double>(levels)), left_(full_), per_vertex_(1.0 / (16.0 * ranks)) {}

    bool lasts_through(Index level_size) {
        left_ = std::min(full_, left_ - 1 + static_cast<double>(level_size) * per_vertex_);
        return left_ > 0;
    }

private:
    double full_ = std::numeric_limits<double>::infinity();
    double left_ = full_;
    double per_vertex_ = 0;
};

/// A graph whose vertices are being labelled 0, 1, 2, ..., a component at a time.
struct Traversal {
    explicit Traversal(const Graph& graph) : graph(graph), degree(graph), label(graph.vertices()) {}

    SparseVector<Index> first_level(Index root) const { return {graph.vertices(), root, first_free}; }

    SparseVector<Index> take_labels_since(Labels<Index>::Checkpoint checkpoint) {
        SparseVector<Index> taken = label.since(checkpoint);
        label.rollback(checkpoint);
        return taken;
    }

    const Graph& graph;
    const Degrees degree;
    Labels<Index> label;
    Index first_free = 0;
    Patience patience;
};

/// What a sweep over a component has found.
struct Levels {
    Index depth;               // the last level's distance from the first
    Index size;                // vertices reached
    SparseVector<Index> last;  // the farthest vertices
    bool finished = true;      // false if patience ran out first
};

}  // namespace semigrid::detail
