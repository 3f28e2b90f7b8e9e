#include <semigrid/algorithms/ordering/envelope.hpp>

#include <cmath>

#include <semigrid/algorithms/ordering/detail/widths.hpp>
#include <semigrid/primitives/indexing.hpp>
#include <semigrid/primitives/reduce.hpp>
#include <semigrid/primitives/set.hpp>
#include <semigrid/primitives/spmspv.hpp>
#include <semigrid/primitives/transform.hpp>

namespace semigrid {
namespace {

/// Each row's first entry, or the row itself if that comes first. Isolated vertices are left out.
template <Dense Places>
SparseVector<Index> first_entries(const Graph& graph, const Places& place) {
    return transform(
        spmspv<Select2ndMin>(graph, SparseVector(place)), [](Index first, Index row) { return std::min(first, row); },
        place);
}

template <Dense Places>
Envelope envelope_of(const SparseVector<Index>& first_entry, const Places& place) {
    const auto width = [](Index first, Index row) { return detail::Widths::of_row(row - first); };
    return detail::Widths::checked(reduce<detail::Widths>(transform(first_entry, width, place)));
}

template <Dense Places>
Envelope envelope_at(const Graph& graph, const Places& place) {
    return graph.grid().run([&] { return envelope_of(first_entries(graph, place), place); });
}

/// For each step, how many rows have their first entry in that column.
template <Dense Places>
DenseVector<Index> rows_entering(const Layout& steps, SparseVector<Index> first_entry, const Places& place) {
    DenseVector<Index> first(place);
    set(first, first_entry);
    first_entry = SparseVector(first);
    DenseVector<Index> entering(steps, 0);
    scatter<Plus>(entering, first_entry, View(place.layout(), [](Slot) { return Index{1}; }));
    return entering;
}

/// A row is in the front from its first entry to its own step.
template <Dense Places>
FrontSizes front_sizes_at(const Graph& graph, const Places& place) {
    return graph.grid().run([&] {
        auto first_entry = first_entries(graph, place);
        const Envelope widths = envelope_of(first_entry, place);
        const Layout steps(graph.grid(), graph.vertices().size());
        const auto entering = rows_entering(steps, std::move(first_entry), place);
        const auto size = [](Index entered_before, Index entering_now, Index step) {
            return entered_before + entering_now - step;
        };
        const auto sizes = transform(running_total(SparseVector(entering)), size, entering, Indices(steps));
        const Wide squares = reduce<Plus>(transform(sizes, [](Index front) { return Wide(front) * Wide(front); }));
        return FrontSizes{
            widths, std::max<Index>(reduce<Max>(sizes), 0),
            std::sqrt(static_cast<double>(squares) / static_cast<double>(std::max<Index>(steps.size(), 1)))};
    });
}

}  // namespace

Envelope envelope(const Graph& graph) { return envelope_at(graph, Indices(graph.vertices())); }

Envelope envelope(const Graph& graph, const DenseVector<Index>& permutation) {
    return envelope_at(graph, invert(permutation, graph.vertices()));
}

FrontSizes front_sizes(const Graph& graph) { return front_sizes_at(graph, Indices(graph.vertices())); }

FrontSizes front_sizes(const Graph& graph, const DenseVector<Index>& permutation) {
    return front_sizes_at(graph, invert(permutation, graph.vertices()));
}

}  // namespace semigrid
