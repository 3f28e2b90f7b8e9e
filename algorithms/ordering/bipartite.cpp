#include <semigrid/algorithms/ordering/bipartite.hpp>

#include <semigrid/primitives/indexing.hpp>
#include <semigrid/primitives/select.hpp>
#include <semigrid/primitives/sortperm.hpp>

namespace semigrid {

Shape BipartiteSource::shape() const {
    const Shape shape = original().shape();
    if (shape.rows > std::numeric_limits<Index>::max() - shape.columns)
        throw Error(name() + ": the rows and columns together are 2^63 or more");
    const Index order = shape.rows + shape.columns;
    return {order, order, Field::pattern, Symmetry::symmetric, shape.stored};
}

void BipartiteSource::stream(const EntrySink& sink) {
    const auto add = [&, rows = original().shape().rows](std::span<const Entry> entries, int thread) {
        Buffer<Entry> edges;
        for (const Entry& entry : entries) edges.push_back({rows + entry.column, entry.row});
        sink.add(edges, thread);
    };
    stream_mirrored(original(), {add, sink.flush, false});
}

DenseVector<Index> interleaved_order(const Grid& grid, Index rows, Index columns) {
    const Layout places(grid, rows + columns);
    const auto rows_before = [&](Index place) {
        return static_cast<Index>((Wide(place) * Wide(rows) + Wide(places.size() / 2)) / Wide(places.size()));
    };
    return DenseVector<Index>(View(places, [&](Slot slot) {
        const Index place = places.index(slot);
        const Index row = rows_before(place);
        return rows_before(place + 1) > row ? row : rows + place - row;
    }));
}

RowAndColumnOrders split_order(const DenseVector<Index>& permutation, Index rows) {
    const Layout& places = permutation.layout();
    const auto order_of = [&](Index first, Index count) {
        const auto is_wanted = [&](Index, Index vertex) { return vertex >= first && vertex < first + count; };
        DenseVector<Index> order(Layout(places.grid(), count));
        scatter(order, sortperm(select_if(Indices(places), is_wanted, permutation)),
                view([first](Index vertex) { return vertex - first; }, permutation));
        return order;
    };
    return {order_of(0, rows), order_of(rows, places.size() - rows)};
}

}  // namespace semigrid
