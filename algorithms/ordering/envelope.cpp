#include <semigrid/algorithms/ordering/envelope.hpp>

#include <semigrid/algorithms/ordering/detail/widths.hpp>
#include <semigrid/primitives/indexing.hpp>
#include <semigrid/primitives/reduce.hpp>
#include <semigrid/primitives/spmspv.hpp>

namespace semigrid {
namespace {

template <Dense Places>
Envelope envelope_at(const Graph& graph, const Places& place) {
    return graph.grid().run([&] {
        const auto first_entry = spmspv<Select2ndMin>(graph, SparseVector(place));
        const auto width = [](Index first, Index row) {
            return detail::Widths::of_row(std::max<Index>(row - first, 0));
        };
        return detail::Widths::checked(reduce<detail::Widths>(transform(first_entry, width, place)));
    });
}

}  // namespace

Envelope envelope(const Graph& graph) { return envelope_at(graph, Indices(graph.vertices())); }

Envelope envelope(const Graph& graph, const DenseVector<Index>& permutation) {
    return envelope_at(graph, invert(permutation, graph.vertices()));
}

}  // namespace semigrid
