#include <semigrid/algorithms/ordering/detail/spectral.hpp>

#include <semigrid/algorithms/ordering/detail/serial/fiedler.hpp>
#include <semigrid/algorithms/ordering/detail/serial/searches.hpp>
#include <semigrid/primitives/primitives.hpp>
#include <semigrid/primitives/reduce_by_key.hpp>

namespace semigrid::detail {
namespace {

/// Leaves room for the sum of 2^31 values.
constexpr double vector_range = 0x1p30;

/// `sums` has the edges from cell a to cell b at a × cells + b, and a's vertices at a × cells + a.
WeightedGraph graph_of_cells(std::span<const Indexed<Index>> sums, Index cells) {
    WeightedGraph graph;
    auto sum = sums.begin();
    for (Index cell = 0; cell < cells; ++cell, graph.neighbours.close()) {
        for (; sum != sums.end() && sum->index / cells == cell; ++sum) {
            const auto other = static_cast<Slot>(sum->index % cells);
            (other == cell ? graph.mass : graph.edge_weight).push_back(static_cast<double>(sum->value));
            if (other != cell) graph.neighbours.items.push_back(other);
        }
    }
    return graph;
}

}  // namespace

/// One search from many random vertices at once gives each vertex to the nearest. It does not pass through dense rows.
SpectralOrder::Cells SpectralOrder::grow_cells(const SparseVector<Index>& component, const SparseVector<Index>& dense,
                                               std::uint64_t seed) {
    constexpr Index most_cells = 1 << 13;
    const auto spacing = static_cast<std::uint64_t>(component.size() / most_cells + 1);
    const auto before = t_.label.checkpoint();
    set(t_.label, transform(dense, [](Index) { return Index{no_cell}; }));
    const auto is_centre = [&](Index label, bool is_free) {
        return is_free && mix(seed, label - t_.first_free) % spacing == 0;
    };
    auto frontier = sortperm(select_if(component, is_centre, unset(t_.label)));
    const Index count = frontier.size();
    for (; !frontier.empty(); frontier = spmspv<Select2ndMin>(t_.graph, frontier, unset(t_.label)))
        set(t_.label, frontier);
    set(value_, transform(component, [](Index) { return Index{no_cell}; }));
    set(value_, t_.take_labels_since(before));
    return {transform(
                component, [](Index, Index cell) { return static_cast<Slot>(cell); }, value_),
            count};
}

/// The coarse graph is PᵀAP, where P says which cell each vertex is in. Gives each cell's share of the vertices that
/// come before its middle, on every rank.
Buffer<Index> SpectralOrder::coarse_vector(const Cells& cells, std::uint64_t seed) {
    const Grid& grid = t_.graph.grid();
    ReduceByKey<Plus, Index> sums(grid.team(), cells.count * cells.count + 1);
    const auto one_from = [&](Slot from, Slot to) {
        return from != no_cell && to != no_cell ? std::optional(Indexed<Index>{1, from * cells.count + to})
                                                : std::nullopt;
    };
    sums.add(cells.of_vertex.values(), [&](Slot cell) { return one_from(cell, cell); });
    neighbours_.for_each(cells.of_vertex, [&](Slot own, std::span<const Slot> others) {
        sums.add(others, [&](Slot other) { return one_from(own, other != own ? other : no_cell); });
    });
    const Buffer<Indexed<Index>> all = sums.finish_on_rank_0();

    Buffer<Index> values;
    agree(grid.team(), [&] {
        if (grid.rank() != 0) return;
        const WeightedGraph graph = graph_of_cells(all, cells.count);
        const double total = std::accumulate(graph.mass.begin(), graph.mass.end(), 0.0);
        Trial trial{RandomNumbers(seed)};
        values.resize(graph.mass.size());
        double before = 0;
        for (const Slot cell : order_by(fiedler_vector(graph, trial))) {
            values[cell] = static_cast<Index>(vector_range * (before + graph.mass[cell] / 2) / total);
            before += graph.mass[cell];
        }
    });
    return replicate(distribute_from_rank_0<Index>(grid, cells.count, values));
}

SparseVector<Index> SpectralOrder::labels(const SparseVector<Index>& component, Index entries, std::uint64_t seed) {
    constexpr int smoothing_steps = 4;
    const auto is_dense = [size = component.size(), entries](Index degree) {
        return is_dense_row(degree, size, entries);
    };
    const auto dense = select(component, t_.degree, is_dense);
    const Cells cells = grow_cells(component, dense, seed);
    const Buffer<Index> of_cell = coarse_vector(cells, seed);

    auto x = transform(cells.of_vertex, [&](Slot cell) { return cell == no_cell ? 0 : of_cell[cell]; });
    // A dense row would pull its neighbours from all over towards one place, so it stays 0 and is no term of a mean.
    set(terms_, transform(
                    component, [](Index, Index degree) { return degree + 1; }, t_.degree));
    set<Plus>(terms_, spmspv<PlusTimes>(t_.graph, transform(dense, [](Index) { return Index{-1}; })));
    const auto mean = [&](Index sum, Index own, Index terms, Index degree) {
        return is_dense(degree) ? 0 : (sum + own) / terms;
    };
    for (int step = 0; step < smoothing_steps; ++step) {
        set(value_, x);
        x = transform(spmspv<PlusTimes>(t_.graph, x), mean, value_, terms_, t_.degree);
    }
    set(value_, component);
    const auto dense_first = [&](Index value, Index degree) { return is_dense(degree) ? -1 : value; };
    return sortperm(transform(x, dense_first, t_.degree), value_, t_.first_free);
}

}  // namespace semigrid::detail
