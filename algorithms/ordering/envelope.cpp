#include <semigrid/algorithms/ordering/envelope.hpp>

#include <cmath>

#include <semigrid/algorithms/ordering/detail/widths.hpp>
#include <semigrid/primitives/indexing.hpp>
#include <semigrid/primitives/reduce.hpp>
#include <semigrid/primitives/set.hpp>
#include <semigrid/primitives/spmspv.hpp>

namespace semigrid {
namespace {

/// Each row's first entry, or the row itself if that comes first.
template <Dense Places>
DenseVector<Index> first_entries(const Graph& graph, const Places& place) {
    const auto from = [&](const auto& places) {
        return DenseVector(view([](Index first, Index row) { return std::min(first, row); },
                                spmspv<Select2ndMin>(graph, places), place));
    };
    // The product waits for its scattered operand, so that should be small.
    if constexpr (!std::same_as<Places, Indices>) {
        if (place.layout().size() <= std::numeric_limits<std::uint32_t>::max())
            return from(view([](Index own) { return static_cast<std::uint32_t>(own); }, place));
    }
    return from(place);
}

template <Dense Places>
Envelope envelope_of(const DenseVector<Index>& first_entry, const Places& place) {
    const auto width = [](Index first, Index row) { return detail::Widths::of_row(row - first); };
    return detail::Widths::checked(reduce<detail::Widths>(view(width, first_entry, place)));
}

template <Dense Places>
Envelope envelope_at(const Graph& graph, const Places& place) {
    return graph.grid().run([&] { return envelope_of(first_entries(graph, place), place); });
}

struct GreatestAndSquares {
    Index greatest = 0;
    Wide squares = 0;

    static GreatestAndSquares identity() { return {}; }
    static GreatestAndSquares add(GreatestAndSquares a, GreatestAndSquares b) {
        return {std::max(a.greatest, b.greatest), a.squares + b.squares};
    }
};

/// A row is in the front from its first entry to its own step.
template <Dense Places>
FrontSizes front_sizes_at(const Graph& graph, const Places& place) {
    return graph.grid().run([&] {
        const DenseVector<Index> first_entry = first_entries(graph, place);
        const Layout steps(graph.grid(), graph.vertices().size());
        DenseVector<Index> entering(steps, 0);
        scatter<Plus>(entering, first_entry.local(), DenseVector<Index>(first_entry.layout(), 1).local());
        DenseVector<Index> entered_before(steps);
        set(entered_before, running_total(SparseVector(entering)));
        const auto front = [](Index before, Index now, Index step) {
            const Index size = before + now - step;
            return GreatestAndSquares{size, Wide(size) * Wide(size)};
        };
        const auto all = reduce<GreatestAndSquares>(view(front, entered_before, entering, Indices(steps)));
        return FrontSizes{
            envelope_of(first_entry, place), all.greatest,
            std::sqrt(static_cast<double>(all.squares) / static_cast<double>(std::max<Index>(steps.size(), 1)))};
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
