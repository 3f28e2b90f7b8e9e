#include <semigrid/algorithms/ordering/peripheral.hpp>

#include <semigrid/algorithms/ordering/detail/sweeps.hpp>
#include <semigrid/primitives/shipment.hpp>

namespace semigrid {
namespace {

/// Nothing if the traversal's patience runs out.
std::optional<Peripheral> search(detail::Traversal& t, Index start) {
    detail::Levels levels = survey(t, start);
    if (!levels.finished) return std::nullopt;
    t.patience = {};
    while (true) {
        const Index root = farthest_vertex(t, levels);
        detail::Levels next = survey(t, root);
        if (next.depth <= levels.depth) return Peripheral{root, next.depth, next.size};
        levels = std::move(next);
    }
}

Peripheral search_on_one_rank(const Graph& graph, Index start) {
    const Shipment whole = ship(graph, SparseVector(View(graph.vertices(), [](Slot) { return 0; })));
    Peripheral found{};
    if (graph.grid().rank() == 0) {
        detail::Traversal t(whole.graph);
        found = search(t, start).value();
    }
    return graph.grid().team().broadcast(found);
}

Index default_start(const Degrees& degree) {
    const auto connected = select_if(degree, [](auto count) { return count > 0; });
    return connected.empty() ? 0 : reduce<Min>(connected, with_index(degree)).index;
}

}  // namespace

Peripheral pseudo_peripheral(const Graph& graph, std::optional<Index> start, const Shipping& shipping) {
    return graph.grid().run([&] {
        detail::Traversal t(graph);
        const int ranks = graph.grid().size();
        if (ranks > 1 && graph.entries() <= shipping.limit) t.patience = {shipping.patience, ranks};
        const Index first = start ? *start : default_start(t.degree);
        const auto found = search(t, first);
        return found ? *found : search_on_one_rank(graph, first);
    });
}

}  // namespace semigrid
