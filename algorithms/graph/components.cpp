// Connected components by hooking and shortcutting (Shiloach and Vishkin, 1982), on a sample of the edges first:
// Sutton, Ben-Nun and Barak, "Optimizing Parallel Graph Connectivity Computation via Subgraph Sampling" (IPDPS 2018).
// Two neighbours of each vertex mostly join the giant component, whose other edges are then never read.
#include <semigrid/algorithms/graph/components.hpp>

#include <bit>

#include <semigrid/primitives/primitives.hpp>

namespace semigrid {
namespace {

/// The least and the greatest of the neighbours' values.
struct Extremes {
    Index least = Min::identity<Index>();
    Index greatest = Max::identity<Index>();

    static Extremes identity() { return {}; }
    static Extremes multiply(bool /*edge*/, Index value) { return {value, value}; }
    static Extremes add(Extremes a, Extremes b) {
        return {std::min(a.least, b.least), std::max(a.greatest, b.greatest)};
    }
};

/// Joins the tree of each i with that of other[i]. The greater root hooks on to the lesser.
void unite(DenseVector<Index>& root, SparseVector<Index> other) {
    const auto hook = [](Index a, Index b) { return Indexed<Index>{std::min(a, b), std::max(a, b)}; };
    while (true) {
        other = select_if(gather(root, other), std::not_equal_to{}, root);
        if (other.empty()) return;
        scatter<Min>(root, transform(other, hook, root));
        shortcut(root);
    }
}

}  // namespace

DenseVector<Index> connected_components(const Graph& graph) {
    const Indices vertex(graph.vertices());
    DenseVector<Index> root(view(Min::add<Index>, spmspv<Select2ndMin>(graph, vertex), vertex));
    if (graph.vertices().size() == 0) return root;
    shortcut(root);

    const Degrees degree(graph);
    const std::array hub{reduce<Max>(with_index(degree)).index};
    const auto is_outside_giant = [&] {
        return view([giant = gather(root, hub)[0]](Index own, auto edges) { return own != giant && edges > 0; }, root,
                    degree);
    };
    auto open = select_if(
        vertex, [](Index, bool outside) { return outside; }, is_outside_giant());
    // A tree has about as many vertices as one has neighbours, and a few edges of each tree are enough.
    const auto spacing = std::bit_floor(static_cast<std::uint64_t>(graph.entries() / graph.vertices().size() / 4) | 1);
    const auto is_sampled = [=](Index i) { return (mix(i) & (spacing - 1)) == 0; };
    unite(root, spmspv<Select2ndMax>(graph, vertex, select_if(open, is_sampled)));

    // A vertex whose neighbours are all in its own tree is done with.
    const auto other_root = [](Extremes seen, Index own) { return seen.least != own ? seen.least : seen.greatest; };
    while (!(open = select(open, is_outside_giant())).empty()) {
        open = select_if(transform(spmspv<Extremes>(graph, root, open), other_root, root), std::not_equal_to{}, root);
        unite(root, open);
    }
    return root;
}

Index count_components(const Graph& graph) {
    return reduce<Plus>(view(std::equal_to{}, connected_components(graph), Indices(graph.vertices())));
}

}  // namespace semigrid
